import { Option, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { Budget } from "../../automata/budget.ts";
import { expectInitialStates, Plant } from "../../automata/plant/plant.ts";
import { selectSpecs, unseal } from "../model.ts";
import { paragraph } from "../text/layout.ts";
import { refuseToOverwrite } from "../write-files.ts";
import { examples, formatOf, limitsFrom, modelCommand, modelFrom } from "./options.ts";
import { deliver, printError } from "./terminal.ts";

const FORMATS = ["des", "gen", "fsm"] as const;

export function convertCommand(): CommandUnknownOpts {
  return modelCommand("convert")
    .description("write a model as .des, or its composed plant as .gen or .fsm")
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
      const handle = modelFrom(paths, flags);
      refuseToOverwrite(handle, [output]);
      const model = { ...unseal(handle), specs: selectSpecs(unseal(handle), flags.only) };
      expectInitialStates(model.components);
      if (format === "des")
        return deliver(output, (await import("../../grammar/formats/write-des.ts")).writeDes(model));
      const { writeFsm, writeGen } = await import("../../grammar/formats/write-flat.ts");
      const { text, losses } = (format === "gen" ? writeGen : writeFsm)(
        new Plant(model, new Budget(limitsFrom(flags))),
      );
      for (const loss of losses)
        printError(paragraph(`warning: in .${format}, ${loss}`, "", "  ").join("\n"));
      deliver(output, text);
    });
}
