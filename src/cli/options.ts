import { Command, InvalidArgumentError, Option } from "@commander-js/extra-typings";
import { DEFAULT_MAX_STATES, type Limits } from "../../automata/budget.ts";
import { ModelError } from "../../automata/model/errors.ts";
import { escapeUnprintable, listInWords } from "../../automata/model/names.ts";
import { ENGINES, type EngineChoice } from "../../diagnosability/start-engine.ts";
import type { Observed } from "../../grammar/parse/written.ts";
import { STARTS, type AnalysisOptions } from "../check.ts";
import { unseal, type Model } from "../model.ts";
import type { Report } from "../report/report.ts";
import { describeNotes } from "../report/warnings.ts";
import { showWarnings } from "../show/terminal/show-report.ts";
import { readWithModules } from "./modules/read-with-modules.ts";
import { printError, progressLine } from "./terminal.ts";

const BYTES_PER_STATE = 500;

export type LimitFlags = {
  maxStates?: number;
  timeout?: number;
};

export type ModelFlags = LimitFlags & {
  fault?: string[];
  ltl?: string[];
  language?: string[];
  only?: string[];
  set?: Record<string, number>;
  observe?: Observed;
  plantsOnly?: true;
  engine?: EngineChoice;
};

export type GateFlags = Pick<AnalysisOptions, "start"> & {
  maxDelay?: number;
  allow?: string[];
  watch?: true;
};

export type LogFlags = {
  column?: string[];
  timeColumn?: string;
  pattern?: string;
  skipUnknown?: true;
};

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = /^\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
    if (value >= least) return value;
    throw new InvalidArgumentError(`Expected a whole number, ${least} or more.`);
  };
}

export function seconds(text: string): number {
  const value = Number(text.replace(/s$/, ""));
  if (value > 0) return value;
  throw new InvalidArgumentError("Expected a number of seconds above 0.");
}

export function collect(value: string, earlier: string[] | undefined): string[] {
  return [...(earlier ?? []), value];
}

function assignment(text: string, earlier: Record<string, number> | undefined): Record<string, number> {
  const match = /^(.+?)\s*=\s*(-?\d+)$/.exec(text.normalize("NFC"));
  if (match) return { ...earlier, [match[1]]: Number(match[2]) };
  throw new InvalidArgumentError("Expected a name and a whole number, as in N=8.");
}

export function limitedCommand(name: string): Command<[], LimitFlags> {
  return new Command(name)
    .optionsGroup("Limits:")
    .option(
      "--max-states <n>",
      `give up past this many states (default: ${DEFAULT_MAX_STATES})`,
      wholeNumber(1),
    )
    .option("--timeout <seconds>", "give up after this long", seconds)
    .optionsGroup("Options:");
}

/** A command with the flags that every command on a model has. */
export function modelCommand(name: string): Command<[], ModelFlags> {
  return limitedCommand(name)
    .optionsGroup("Limits:")
    .addOption(new Option("--engine <engine>", "what does the work (default: auto)").choices(ENGINES))
    .optionsGroup("Specifications (each flag can be repeated):")
    .option("--fault <name=events>", "add a fault, as in sticks=stick_a,stick_b", collect)
    .option("--ltl <name=formula>", "add a specification, as in 'live=GF done'", collect)
    .option("--language <name=file>", "add an automaton of correct behaviour", collect)
    .option("--only <name>", "look only at this specification", collect)
    .optionsGroup("Reading the model:")
    .option("--set <name=number>", "give a constant another value (can be repeated)", assignment)
    .addOption(
      new Option("--observe <what>", "what is seen of an automaton in DOT").choices([
        "inputs",
        "outputs",
        "both",
      ] as const),
    )
    .option("--plants-only", "leave out the requirements and supervisors of a CIF design")
    .optionsGroup("Options:");
}

export function startOption(): Option<
  "--start <where>",
  undefined,
  undefined,
  undefined,
  false,
  (typeof STARTS)[number]
> {
  return new Option(
    "--start <where>",
    "where in a run the observer begins to watch (default: initial)",
  ).choices(STARTS);
}

/** The flags that say how a log is laid out. */
export function withLogFlags(command: Command<[], ModelFlags>): Command<[], ModelFlags & LogFlags> {
  return command
    .option("--column <name>", "the column, field or key with the symbols (can be repeated)", collect)
    .option("--time-column <name>", "the one with the times")
    .addOption(
      new Option("--pattern <regex>", "read only the lines that match; its group is the symbol").conflicts([
        "column",
        "timeColumn",
      ]),
    )
    .option("--skip-unknown", "pass over lines without a known symbol");
}

export const SITE_FLAG = ["--site <name>", "if the model has sites: the one to follow"] as const;

/** A command that can gate a build. */
export function gateCommand(name: string): Command<[], ModelFlags & GateFlags> {
  return modelCommand(name)
    .addOption(startOption())
    .option("--max-delay <steps>", "fail if detection can take more steps", wholeNumber(0))
    .option("--allow <name>", "let this specification fail (can be repeated)", collect)
    .option("--watch", "do it again whenever the model changes");
}

export function examples(...lines: string[]): string {
  return `\nExample${lines.length > 1 ? "s" : ""}:\n${lines.map((line) => `  ltl-diagnoser ${line}`).join("\n")}`;
}

/** The format that an output's name stands for. Standard output gets the first. */
export function formatOf<Format extends string>(
  output: string | undefined,
  formats: readonly Format[],
  otherwise = ", or give --format",
): Format {
  const format =
    output === undefined ? formats[0] : formats.find((format) => output.toLowerCase().endsWith(`.${format}`));
  if (format) return format;
  const hint = `end its name in ${listInWords(
    formats.map((format) => `.${format}`),
    "or",
  )}${otherwise}`;
  throw new ModelError([
    { message: `cannot tell which format to write to ${escapeUnprintable(output ?? "")}`, hint },
  ]);
}

/** In a small container, the default would end in a kill rather than a message. */
function statesThatFit(): number {
  return Math.min(DEFAULT_MAX_STATES, Math.ceil((process.constrainedMemory() || Infinity) / BYTES_PER_STATE));
}

export function limitsFrom({ maxStates = statesThatFit(), timeout }: LimitFlags): Limits {
  return { maxStates, timeout, onProgress: progressLine() };
}

export function optionsFrom(flags: ModelFlags & Pick<AnalysisOptions, "start">): AnalysisOptions {
  return { ...limitsFrom(flags), only: flags.only, start: flags.start, engine: flags.engine };
}

export const STANDARD_INPUT = "-";

export function inputPath(argument: string): string {
  return argument === STANDARD_INPUT ? "/dev/stdin" : argument;
}

/** Reads the model, and prints what its readers warn of. */
export function modelFrom(
  paths: readonly string[],
  flags: ModelFlags,
  beforeReading?: (path: string) => void,
): Model {
  const added = (["fault", "ltl", "language"] as const).flatMap((kind) =>
    (flags[kind] ?? []).map((text) => ({ flag: `--${kind}`, text }) as const),
  );
  const model = readWithModules(
    paths.map(inputPath),
    { added, constants: flags.set, observe: flags.observe, plantsOnly: flags.plantsOnly },
    flags.timeout,
    beforeReading,
  );
  showWarnings(describeNotes(unseal(model))).forEach(printError);
  return model;
}

/** Prints the warnings of a report that `modelFrom` has not. */
export function printWarnings({ warnings }: Pick<Report, "warnings">): void {
  showWarnings(warnings.filter(({ kind }) => kind !== "ignored-input")).forEach(printError);
}
