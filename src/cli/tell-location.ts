import { ModelError } from "../../automata/model/errors.ts";
import { symbolsOf, type Model as CheckedModel } from "../../automata/model/model.ts";
import { describeValues, showSeen } from "../../automata/model/observation.ts";
import { RecordedLog } from "../../diagnosability/probe/recorded-log.ts";
import type { LogOptions } from "../../grammar/logs/options.ts";
import { refuseAsPage, writeFiles } from "../files/write-files.ts";
import { locateIn, type LocateOptions } from "../locate.ts";
import { selectSite, unseal, type Model } from "../model.ts";
import { writeLocationPage } from "../show/page/write-location-page.ts";
import { tellBlame, type Stumble } from "../show/story/blame.ts";
import { showBlame } from "../show/terminal/show-blame.ts";
import { EXIT } from "./exit-status.ts";
import { nameOfLog } from "./log-files.ts";
import { recordLog } from "./record-logs.ts";
import { print, printJson, wantsColour } from "./terminal.ts";

interface Flags extends Omit<LocateOptions, "logs">, Omit<LogOptions, "file" | "start"> {
  readonly html?: string;
  readonly verbose?: boolean;
  readonly json?: boolean;
}

/** What a file has between two resets. */
interface Session {
  readonly file: string;
  readonly log: RecordedLog;
  readonly lines: number[];
}

/** Finds the lines to blame, prints them, and sets the exit status. */
export async function tellLocation(handle: Model, paths: readonly string[], flags: Flags): Promise<void> {
  const { html, json, verbose } = flags;
  refuseAsPage(handle, html, paths);
  const whole = unseal(handle);
  const model = paths.length > 0 ? selectSite(whole, flags.site) : whole;
  if (paths.length === 0 && model.specs.length === 0) {
    const hint = "give a log that it should explain, or add a `spec`";
    throw new ModelError([{ span: model.span, message: "the model has no specification", hint }]);
  }
  const sessions: Session[] = [];
  for (const path of paths) {
    const begin = (): Session =>
      sessions[sessions.push({ file: nameOfLog(path), log: new RecordedLog(), lines: [] }) - 1];
    let session = begin();
    await recordLog([whole, model], [path], flags, {
      get log(): RecordedLog {
        return session.log;
      },
      reset: () => void (session = begin()),
      added: (line) => session.lines.push(line),
    });
  }
  const filled = sessions.filter(({ log }) => log.length > 0);
  const location = locateIn(
    model,
    paths.length > 0 ? filled.map(({ log }) => log) : undefined,
    flags,
    !!(json || verbose),
  );
  const stumbles = (location.unexplained ?? []).map(({ log, observation }) =>
    stumbleAt(model, filled[log], observation),
  );
  const isToBlame = stumbles.length > 0 || location.specs.some(({ withoutFault }) => withoutFault);
  process.exitCode = isToBlame ? EXIT.negative : EXIT.ok;
  const blame = tellBlame(model, location, {
    stumbles,
    logs: filled.length,
    maxChanges: flags.maxChanges,
    only: flags.only,
  });
  if (json) {
    const unexplained = location.unexplained?.map((one, i) => ({
      ...one,
      file: stumbles[i].file,
      line: stumbles[i].line,
    }));
    printJson({ ...location, unexplained });
  } else print(showBlame(blame, { colour: wantsColour(process.stdout), verbose }));
  if (html !== undefined) writeFiles([{ path: html, text: writeLocationPage(model, blame) }]);
}

function stumbleAt(model: CheckedModel, { file, log, lines }: Session, observation: number): Stumble {
  const [before, seen] = [log.at(observation - 1), log.at(observation)];
  const [earlier, values] = [before, seen].map((one) => one && describeValues(model.signals, one.values));
  const symbol = seen && symbolsOf(model)[seen.symbol];
  return {
    file,
    line: lines[observation],
    seen: showSeen(symbol, values, earlier),
    isFirstReading: !before && model.signals.length > 0,
  };
}
