import type { CommandUnknownOpts } from "@commander-js/extra-typings";

import { check } from "../check.ts";
import { refuseAsPage, writeFiles } from "../files/write-files.ts";
import { unseal } from "../model.ts";
import { showReport } from "../show/terminal/show-report.ts";
import { EXIT } from "./exit-status.ts";
import { examples, gateCommand, optionsFrom, printWarnings } from "./options.ts";
import { print, printJson, wantsColour } from "./terminal.ts";
import { timedRenderer } from "./timed-renderer.ts";
import { onceOrWatching } from "./watch.ts";

export function checkCommand(): CommandUnknownOpts {
  return gateCommand("check")
    .description("decide whether each failure can be diagnosed, and how soon")
    .argument("<model...>", "the model's files")
    .option("--json", "print the report as JSON")
    .option("--html <file>", "also write a page on which to step through the traces")
    .option("--verbose", "show every trace whole, and a run with each worst delay")
    .option("--advice", "look for changes that would help (the default without --json)")
    .option("--no-advice", "do not look for them")
    .addHelpText(
      "after",
      examples(
        "check plant.des --html report.html",
        "check plant.des --fault leaks=leak --only leaks --json",
      ),
    )
    .action((paths, flags) =>
      onceOrWatching(paths, flags, async (model) => {
        const { json, html, verbose, advice = !json, maxDelay, allow } = flags;
        refuseAsPage(model, html);
        const report = check(model, { ...optionsFrom(flags), maxDelay, allow, advice, worstCase: verbose });
        process.exitCode = report.passed ? EXIT.ok : EXIT.negative;
        printWarnings(report);
        if (json) printJson(report);
        else print(showReport(report, { colour: wantsColour(process.stdout), verbose }));
        if (html === undefined) return;
        const { writePage } = await import("../show/page/write-page.ts");
        writeFiles([
          { path: html, text: await writePage(unseal(model), report, () => timedRenderer(flags.timeout)) },
        ]);
      }),
    );
}
