import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { ModelError } from "../../automata/errors.ts";
import { escapeUnprintable } from "../../automata/names.ts";
import { DEFAULT_MAX_TABLE_STATES } from "../../diagnosability/build-machine.ts";
import { generateAll, NotDiagnosableError, type Language } from "../generate.ts";
import { showReport, showWarnings } from "../text/show-report.ts";
import { EXIT } from "./exit-status.ts";
import { examples, modelCommand, modelFrom, optionsFrom, wholeNumber } from "./options.ts";
import { printError, wantsColour } from "./terminal.ts";
import { refuseToOverwrite, writeFiles } from "./write-files.ts";

/** The files that an output name stands for. */
function filesFor(output: string): { path: string; language: Language }[] {
  if (/(?<!\.d)\.m?ts$/.test(output)) return [{ path: output, language: "ts" }];
  if (/\.m?js$/.test(output)) {
    return [
      { path: output, language: "js" },
      { path: output.replace(/\.(m?)js$/, ".d.$1ts"), language: "dts" },
    ];
  }
  const hint = "end its name in .ts or .mts, or in .js or .mjs for JavaScript with declarations";
  throw new ModelError([
    { message: `cannot tell which language to write to ${escapeUnprintable(output)}`, hint },
  ]);
}

export function generateCommand(): CommandUnknownOpts {
  return modelCommand("generate")
    .description("write a module that diagnoses the running plant")
    .argument("<model...>", "the model's files")
    .requiredOption("-o, --output <file>", "a .ts file, or a .js or .mjs file with its declarations")
    .option("--allow-undiagnosable", "write it even if a failure can go unnoticed")
    .option(
      "--max-table-states <n>",
      `past this, step a set instead of a table (default: ${DEFAULT_MAX_TABLE_STATES})`,
      wholeNumber(0),
    )
    .addHelpText("after", examples("generate plant.des -o src/diagnoser.ts"))
    .action((paths, flags) => {
      const { output, allowUndiagnosable, maxTableStates } = flags;
      const files = filesFor(output);
      const model = modelFrom(paths, flags);
      refuseToOverwrite(
        model,
        files.map(({ path }) => path),
      );
      try {
        const options = { ...optionsFrom(flags), allowUndiagnosable, maxTableStates };
        const { report, sources } = generateAll(
          model,
          files.map(({ language }) => language),
          options,
        );
        showWarnings(report).forEach(printError);
        const written = writeFiles(files.map(({ path }, i) => ({ path, text: sources[i] })));
        const names = written.map(({ path }) => path).join(" and ");
        printError(escapeUnprintable(names ? `wrote ${names}` : `${output} is up to date`));
      } catch (error) {
        if (!(error instanceof NotDiagnosableError)) throw error;
        showWarnings(error.report).forEach(printError);
        printError(showReport(error.report, { colour: wantsColour(process.stderr) }));
        printError(
          "\nNothing was written. Choose specifications with --only, or accept missed\nfailures with --allow-undiagnosable.",
        );
        process.exitCode = EXIT.negative;
      }
    });
}
