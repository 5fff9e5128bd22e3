import { basename } from "node:path";
import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { ModelError } from "../../automata/model/errors.ts";
import { escapeUnprintable } from "../../automata/model/names.ts";
import { GENERATED } from "../../codegen/diagnoser.ts";
import { DEFAULT_MAX_TABLE_STATES } from "../../diagnosability/machine.ts";
import {
  isUpToDate,
  refuseToOverwrite,
  refuseUnlessMarked,
  writeFiles,
  type Output,
} from "../files/write-files.ts";
import type { Language } from "../generate.ts";
import { showReport } from "../show/terminal/show-report.ts";
import { EXIT } from "./exit-status.ts";
import { examples, gateCommand, optionsFrom, printWarnings, SITE_FLAG, wholeNumber } from "./options.ts";
import { printError, wantsColour } from "./terminal.ts";
import { onceOrWatching } from "./watch.ts";

/** The files that an output name stands for. */
function filesFor(output: string): { path: string; language: Language }[] {
  if (/\.d\.(m|des\.)?ts$/.test(output)) return [{ path: output, language: "dts" }];
  if (/\.m?ts$/.test(output)) return [{ path: output, language: "ts" }];
  if (/\.m?js$/.test(output)) {
    return [
      { path: output, language: "js" },
      { path: output.replace(/\.(m?)js$/, ".d.$1ts"), language: "dts" },
    ];
  }
  const header = { path: output.replace(/c$/, "h"), language: "h" } as const;
  if (output.endsWith(".c")) return [{ path: output, language: "c" }, header];
  if (output.endsWith(".h")) return [header];
  const hint =
    "end its name in .ts or .mts, in .js or .mjs for JavaScript with declarations, or in .c for C with a header";
  throw new ModelError([
    { message: `cannot tell which language to write to ${escapeUnprintable(output)}`, hint },
  ]);
}

export function generateCommand(): CommandUnknownOpts {
  return gateCommand("generate")
    .description("write a diagnoser for the running plant, in TypeScript or C")
    .argument("<model...>", "the model's files")
    .requiredOption(
      "-o, --output <file>",
      "a .ts file, a .js or .mjs file with its declarations, or a .c file with its header",
    )
    .option("--prefix <name>", "in C, start every name with this (default: diagnoser)")
    .option("--check", "write nothing, and fail if the output is missing or stale")
    .option("--resync", "after an unexplained observation, go on as from anywhere")
    .option(...SITE_FLAG)
    .option("--allow-undiagnosable", "write it even if a failure can go unnoticed")
    .option(
      "--max-table-states <n>",
      `past this, step a set instead of a table (default: ${DEFAULT_MAX_TABLE_STATES})`,
      wholeNumber(0),
    )
    .addHelpText(
      "after",
      examples(
        "generate plant.des -o src/diagnoser.ts",
        "generate plant.des -o src/diagnoser.ts --check",
        "generate plant.des -o pump.c --prefix pump",
      ),
    )
    .action(async (paths, flags) => {
      const { output, allowUndiagnosable, maxTableStates, maxDelay, allow, resync, prefix } = flags;
      const files = filesFor(output);
      const header = files.find(({ language }) => language === "h")?.path;
      if (prefix !== undefined && header === undefined)
        throw new ModelError([
          { message: "--prefix is only for C", hint: "leave it out, or end the name of the output in .c" },
        ]);
      const { generateAll, NotDiagnosableError } = await import("../generate.ts");
      return onceOrWatching(paths, flags, (model) => {
        refuseToOverwrite(
          model,
          files.map(({ path }) => path),
        );
        // In C, a module's own source and header often have the name that one would give its diagnoser.
        if (header !== undefined && !flags.check)
          for (const { path } of files)
            refuseUnlessMarked(path, GENERATED, "was not generated, and would be lost");
        try {
          const options = {
            ...optionsFrom(flags),
            allowUndiagnosable,
            maxTableStates,
            maxDelay,
            allow,
            resync,
            prefix,
            site: flags.site,
          };
          const { report, sources } = generateAll(
            model,
            files.map(({ language }) => language),
            options,
            header && basename(header),
          );
          printWarnings(report);
          const outputs = files.map(({ path }, i) => ({ path, text: sources[i] }));
          printError(
            escapeUnprintable(
              (flags.check ? findStale(outputs) : write(outputs)) ?? `${output} is up to date`,
            ),
          );
        } catch (error) {
          if (!(error instanceof NotDiagnosableError)) throw error;
          printWarnings(error.report);
          printError(showReport(error.report, { colour: wantsColour(process.stderr) }));
          printError(
            `\nNothing was written. To accept this, use --allow NAME for a specification${(error.report.diagnosable && !error.report.hazards && !error.report.estimator?.stuck) || allowUndiagnosable ? "" : ",\nor --allow-undiagnosable for all. `check` says what would help"}.`,
          );
          process.exitCode = EXIT.negative;
        }
      });
    });
}

function namesOf(outputs: readonly Output[]): string {
  return outputs.map(({ path }) => path).join(" and ");
}

function write(outputs: readonly Output[]): string | undefined {
  const written = writeFiles(outputs);
  return written.length > 0 ? `wrote ${namesOf(written)}` : undefined;
}

function findStale(outputs: readonly Output[]): string | undefined {
  const stale = outputs.filter((output) => !isUpToDate(output));
  if (stale.length === 0) return undefined;
  process.exitCode = EXIT.negative;
  return `missing or stale: ${namesOf(stale)}. Run this again without --check.`;
}
