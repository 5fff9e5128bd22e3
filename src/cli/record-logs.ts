import { ModelError } from "../../automata/model/errors.ts";
import type { Model } from "../../automata/model/model.ts";
import { escapeUnprintable } from "../../automata/model/names.ts";
import { NO_SYMBOL, NO_VALUES } from "../../automata/model/observation.ts";
import type { RecordedLog } from "../../diagnosability/probe/recorded-log.ts";
import { LogReader } from "../../grammar/logs/log-reader.ts";
import type { LogOptions } from "../../grammar/logs/options.ts";
import { Vocabulary } from "../../grammar/logs/vocabulary.ts";
import { nameOfLog, readLogFiles } from "./log-files.ts";
import { printError } from "./terminal.ts";

export interface Recorder {
  /** The log that the next observation goes to. */
  readonly log: RecordedLog;
  reset(): void;
  added?(line: number): void;
}

/** Reads some files as one log. `own` is the model as the observer of the log sees it. */
export async function recordLog(
  [whole, own]: readonly [Model, Model?],
  paths: readonly string[],
  flags: Omit<LogOptions, "file">,
  recorder: Recorder,
): Promise<void> {
  const add = (symbol: number, values: ArrayLike<number>, line: number): void => {
    const { length } = recorder.log;
    recorder.log.add(symbol, values);
    if (recorder.log.length > length) recorder.added?.(line);
  };
  const reader = new LogReader(
    new Vocabulary(whole, own),
    { ...flags, file: nameOfLog(paths[0]) },
    {
      symbol: (index, line) => add(index, NO_VALUES, line),
      read(symbol, values, line): void {
        const isEarly = recorder.log.length === 0 && symbol !== NO_SYMBOL;
        if (isEarly && flags.start !== "anywhere") {
          const message = `line ${line} of ${escapeUnprintable(reader.file)}: a symbol comes before the first reading`;
          throw new ModelError([
            { message, hint: "begin with the signals' values alone, or give --start anywhere" },
          ]);
        }
        // An observer that joins here has missed the step that the symbol tells of.
        add(isEarly ? NO_SYMBOL : symbol, values, line);
      },
      warn: printError,
      reset: () => recorder.reset(),
    },
  );
  await readLogFiles(reader, paths);
}
