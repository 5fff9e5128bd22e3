import { maskByName, symbolsOf, type Model } from "../../automata/model/model.ts";
import { escapeUnprintable } from "../../automata/model/names.ts";
import type { Analysis } from "../../diagnosability/analysis.ts";
import { EstimateFollower } from "../../diagnosability/estimates/estimate-follower.ts";
import { Monitor, type Change } from "../../diagnosability/following/monitor.ts";
import { watchCommands, type Refusal } from "../../diagnosability/following/refusals.ts";
import { LogReader } from "../../grammar/logs/log-reader.ts";
import type { LogOptions } from "../../grammar/logs/options.ts";
import { Vocabulary } from "../../grammar/logs/vocabulary.ts";
import { plainLine, showExplanation } from "../show/terminal/show-explanation.ts";
import { LogText } from "../show/terminal/show-log.ts";
import { EXIT, reportError } from "./exit-status.ts";
import { nameOfLog, readLogFiles } from "./log-files.ts";
import { LogPlaces } from "./log-places.ts";
import { STANDARD_INPUT } from "./options.ts";
import { printError, printLines, toJson, wantsColour } from "./terminal.ts";

export interface FollowOptions extends Omit<LogOptions, "file"> {
  readonly json?: boolean;
  readonly alarms?: boolean;
  readonly explain?: boolean;
  readonly resync?: boolean;
  readonly verbose?: boolean;
}

const MEMORY = { symbols: 100_000, afterAlarm: 500 };
const STEPS_SHOWN = 1000;
/** A stream has no end to wait for, so this often its new alarms are explained, or a wait is told of. */
const LOOK_EVERY_MS = 2000;

const WAITING_NOTE =
  "warning: the lines so far do not show where the symbols are, so the answers wait for more\n" +
  "  hint: --column or --pattern gives them at once";

const NO_SYMBOL_NOTE =
  "warning: the log has none of the model's symbols, which may be the reason for the alarm\n" +
  "  hint: see whether its column of events was exported, or name it with --column";

const LOCATE_NOTE = "\n`ltl-diagnoser locate` with the same files looks for the line that is wrong.";

/** Prints what a log shows as it comes in, and sets the exit status. `whole` is the model with what all its sites see. */
export async function followLog(
  analysis: Analysis,
  whole: Model,
  paths: readonly string[],
  options: FollowOptions,
): Promise<void> {
  const { json, alarms, explain, verbose } = options;
  const { model } = analysis;
  const colour = wantsColour(process.stdout);
  const text = new LogText(colour, model.signals.length > 0);
  const places = paths.length > 1 ? new LogPlaces() : undefined;
  const numberOf = (line: number): number => places?.numberOf(reader.file, line) ?? line;
  const showLine = (number: number): string => {
    const { file, line } = places?.placeOf(number) ?? { line: number };
    return plainLine(line) + (file === undefined ? "" : ` of ${escapeUnprintable(file)}`);
  };
  const lines: string[] = [];
  let [owesCause, isUnexplained] = [false, false];
  let shownFile: string | undefined;
  const onChange = (change: Change): void => {
    owesCause ||= !!explain && change.status === "fault";
    isUnexplained ||= change.status === "unexplained";
    if (alarms && change.status !== "fault" && change.status !== "unexplained") return;
    tell(change, showChange);
  };
  const showChange = (change: Change): string => text.change(change);
  const tell = <News extends { line: number }>(news: News, show: (news: News) => string): void => {
    const place = places?.placeOf(news.line);
    const file = place?.file;
    if (place) news.line = place.line;
    if (!json && file !== undefined && file !== shownFile)
      lines.push(`${escapeUnprintable((shownFile = file))}:`);
    lines.push(json ? toJson({ ...news, file }) : show(news));
  };
  let refused = analysis.hazards.length > 0 ? 0 : undefined;
  const onRefusal = (refusal: Refusal): void => {
    refused = (refused ?? 0) + 1;
    tell(refusal, () => text.refusal(refusal));
  };
  const guesser =
    analysis.estimator &&
    new EstimateFollower(
      analysis.estimator,
      (change) => alarms || tell(change, () => text.estimates(change)),
    );
  const monitor = new Monitor(analysis, onChange, {
    companions: [
      ...(refused === undefined ? [] : [watchCommands(analysis, onRefusal)]),
      ...(guesser ? [guesser] : []),
    ],
    memory: explain ? MEMORY : undefined,
    resync: options.resync,
    showLine,
  });
  const addExplanation = (): void => {
    const explanation = monitor.explain(STEPS_SHOWN);
    lines.push(
      json
        ? toJson({ type: "explanation", ...(places?.inFiles(explanation) ?? explanation) })
        : showExplanation(explanation, maskByName(model), { colour, verbose }, showLine),
    );
    owesCause = false;
  };
  const flush = (): Promise<void> => {
    process.exitCode = monitor.hasAlarm || refused ? EXIT.negative : EXIT.ok;
    return printLines(lines.splice(0));
  };
  const explainAlarms = (): void => {
    if (!owesCause) return;
    try {
      addExplanation();
      void flush();
    } catch (error) {
      process.exit(reportError(error));
    }
  };
  let hasSymbol = false;
  const reader = new LogReader(
    new Vocabulary(whole, model),
    { ...options, file: nameOfLog(paths[0]) },
    {
      symbol: (index, line, time) => monitor.symbol(index, numberOf(line), time),
      read(symbol, values, line, time): void {
        hasSymbol ||= symbol >= 0;
        monitor.read(symbol, values, numberOf(line), time);
      },
      warn: printError,
      reset(line): void {
        if (owesCause) addExplanation();
        monitor.reset(numberOf(line));
      },
    },
  );

  let hasToldOfWait = false;
  const timer = setInterval(() => {
    if (paths.includes(STANDARD_INPUT)) explainAlarms();
    if (!reader.isWaiting || hasToldOfWait) return;
    hasToldOfWait = true;
    printError(WAITING_NOTE);
  }, LOOK_EVERY_MS);
  await flush();
  try {
    await readLogFiles(reader, paths, flush);
    if (monitor.hasAlarm && !hasSymbol && model.signals.length > 0 && symbolsOf(model).length > 0)
      printError(NO_SYMBOL_NOTE);
    const summary = { ...monitor.summary(reader.skipped), refused, estimates: guesser?.estimates };
    if (json || !alarms) lines.push(json ? toJson(summary) : text.summary(summary));
    if (explain) addExplanation();
    if (isUnexplained && !json && !alarms) lines.push(LOCATE_NOTE);
  } finally {
    clearInterval(timer);
    await flush();
  }
}
