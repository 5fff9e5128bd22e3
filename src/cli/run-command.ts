import { createReadStream } from "node:fs";
import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { ModelError } from "../../automata/errors.ts";
import { Vocabulary } from "../../grammar/logs/vocabulary.ts";
import { startAnalysis } from "../check.ts";
import { fileError } from "../files.ts";
import { Monitor } from "../logs/monitor.ts";
import { LogText } from "../logs/show-log.ts";
import { EXIT } from "./exit-status.ts";
import { examples, modelCommand, modelFrom, optionsFrom } from "./options.ts";
import { print, printLines, toJson, wantsColour } from "./terminal.ts";

/** The chunks of a file or of standard input, and then undefined for its end. */
async function* chunksOf(path: string): AsyncIterable<Uint8Array | undefined> {
  try {
    yield* (path === "-" ? process.stdin : createReadStream(path)) as AsyncIterable<Uint8Array>;
  } catch (error) {
    throw fileError("read", path, error);
  }
  yield undefined;
}

export function runCommand(): CommandUnknownOpts {
  return modelCommand("run")
    .description("diagnose a recorded or growing log")
    .usage("[options] <model...> <log>")
    .argument("<files...>", "the model's files, and then the log; - is standard input")
    .option("--column <name>", "the column or field with the symbols, or its number")
    .option("--time-column <name>", "the one with the times")
    .option("--skip-unknown", "pass over lines without a known symbol")
    .option("--json", "print one JSON object a line")
    .addHelpText("after", examples("run plant.des night.csv --column event", "run plant.des - < night.log"))
    .action(async (paths, flags) => {
      const { json, column, timeColumn, skipUnknown } = flags;
      const log = paths[paths.length - 1];
      if (paths.length < 2)
        throw new ModelError([
          {
            message: "`run` takes a model and then a log",
            hint: "give `-` as the log to read standard input",
          },
        ]);
      const analysis = startAnalysis(modelFrom(paths.slice(0, -1), flags), optionsFrom(flags));
      const { LogReader } = await import("../../grammar/logs/log-reader.ts");
      const text = new LogText(wantsColour(process.stdout));
      const lines: string[] = [];
      const monitor = new Monitor(analysis, (change) =>
        lines.push(json ? toJson(change) : text.change(change)),
      );
      const file = log === "-" ? "<stdin>" : log;
      const reader = new LogReader(
        new Vocabulary(analysis.plant.model),
        { file, column, timeColumn, skipUnknown },
        monitor,
      );
      const flush = (): Promise<void> => {
        process.exitCode = monitor.hasAlarm ? EXIT.negative : EXIT.ok;
        return printLines(lines.splice(0));
      };
      await flush();
      for await (const chunk of chunksOf(log)) {
        try {
          reader.push(chunk);
        } finally {
          await flush();
        }
      }
      const summary = monitor.summary(reader.skipped);
      print(json ? toJson(summary) : text.summary(summary));
    });
}
