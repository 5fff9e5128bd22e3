import { Option, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { Budget } from "../../automata/budget.ts";
import { expectInitialStates } from "../../automata/model/model.ts";
import { listInWords, named } from "../../automata/model/names.ts";
import { isNetlist } from "../../grammar/formats/read-foreign.ts";
import { readSource } from "../files/read-files.ts";
import { refuseToOverwrite } from "../files/write-files.ts";
import { selectHazards, selectSpecs, unseal } from "../model.ts";
import { paragraph } from "../show/terminal/layout.ts";
import { examples, formatOf, limitsFrom, modelCommand, modelFrom } from "./options.ts";
import { deliver, printError } from "./terminal.ts";

const FORMATS = ["des", "gen", "fsm"] as const;

export function convertCommand(): CommandUnknownOpts {
  return modelCommand("convert")
    .description("write a model or a netlist as .des, or a composed plant as .gen or .fsm")
    .argument("<model...>", "the model's files")
    .option("-o, --output <file>", "a .des, .gen or .fsm file (default: standard output)")
    .addOption(new Option("--format <format>", "if the file's name does not tell").choices(FORMATS))
    .addHelpText(
      "after",
      examples("convert plant.gen --fault F=f -o plant.des", "convert plant.des -o plant.fsm"),
    )
    .action(async (paths, flags) => {
      const { output } = flags;
      const format = flags.format ?? formatOf(output, FORMATS);
      const netlist = paths.find((path) => /\.bench$/i.test(path) && isNetlist(readSource(path)));
      if (netlist !== undefined) {
        const isPlain =
          paths.length === 1 &&
          format === "des" &&
          !(flags.fault ?? flags.ltl ?? flags.language ?? flags.only ?? flags.set);
        return (await import("./convert-netlist.ts")).convertNetlist(netlist, output, isPlain);
      }
      const handle = modelFrom(paths, flags);
      refuseToOverwrite(handle, [output]);
      const whole = unseal(handle);
      const selected = selectSpecs(whole, flags.only);
      // Without them, the bound would allow more runs.
      const counted =
        format === "des" && whole.faultBound
          ? whole.specs.filter((spec) => spec.fault && !selected.includes(spec))
          : [];
      const specs =
        counted.length > 0
          ? whole.specs.filter((spec) => selected.includes(spec) || counted.includes(spec))
          : selected;
      const model = { ...whole, specs, hazards: selectHazards(whole, flags.only) };
      expectInitialStates(model.components);
      const { text, losses } =
        format === "des"
          ? { text: (await import("../../grammar/formats/des/write-des.ts")).writeDes(model), losses: [] }
          : (await import("../../grammar/formats/write-flat.ts")).writeFlat(
              model,
              format,
              new Budget(limitsFrom(flags)),
            );
      const { lostBound, lostFlags, tooLargeToRead } = await import("../../grammar/formats/losses.ts");
      const names = listInWords(
        counted.map(({ name }) => named(name)),
        "and",
        4,
      );
      const kept =
        counted.length > 0 ? [`--only keeps ${names} too, since \`assume at most\` counts every fault`] : [];
      for (const loss of [
        ...kept,
        ...losses,
        ...lostBound(model, format),
        ...lostFlags(model, format),
        ...tooLargeToRead(text),
      ])
        printError(paragraph(`warning: in .${format}, ${loss}`, "", "  ").join("\n"));
      deliver(output, text);
    });
}
