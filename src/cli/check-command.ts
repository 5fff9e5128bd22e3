import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { check } from "../check.ts";
import { showReport, showWarnings } from "../text/show-report.ts";
import { EXIT } from "./exit-status.ts";
import { examples, modelCommand, modelFrom, optionsFrom } from "./options.ts";
import { print, printError, wantsColour } from "./terminal.ts";

export function checkCommand(): CommandUnknownOpts {
  return modelCommand("check")
    .description("decide whether each failure can be diagnosed, and how soon")
    .argument("<model...>", "the model's files")
    .option("--json", "print the report as JSON")
    .addHelpText(
      "after",
      examples("check plant.des", "check plant.des --fault leaks=leak --only leaks --json"),
    )
    .action((paths, flags) => {
      const report = check(modelFrom(paths, flags), optionsFrom(flags));
      showWarnings(report).forEach(printError);
      print(flags.json ? JSON.stringify(report, null, 2) : showReport(report, wantsColour(process.stdout)));
      process.exitCode = report.diagnosable ? EXIT.ok : EXIT.negative;
    });
}
