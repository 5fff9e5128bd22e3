import { Command, InvalidArgumentError } from "@commander-js/extra-typings";
import { DEFAULT_MAX_STATES, type Limits } from "../../automata/budget.ts";
import { ModelError } from "../../automata/errors.ts";
import { escapeUnprintable, listInWords } from "../../automata/names.ts";
import { readModel } from "../../grammar/read-model.ts";
import type { AnalysisOptions } from "../check.ts";
import { readSource } from "../files.ts";
import { seal, type Model } from "../model.ts";
import { progressLine } from "./terminal.ts";

export type LimitFlags = {
  maxStates?: number;
  timeout?: number;
};

export type ModelFlags = LimitFlags & {
  fault?: string[];
  ltl?: string[];
  only?: string[];
};

export type GateFlags = {
  maxDelay?: number;
  allow?: string[];
  watch?: true;
};

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = /^\d[\d_]*(e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
    if (value >= least) return value;
    throw new InvalidArgumentError(`Expected a whole number, ${least} or more.`);
  };
}

function seconds(text: string): number {
  const value = Number(text.replace(/s$/, ""));
  if (value > 0) return value;
  throw new InvalidArgumentError("Expected a number of seconds above 0.");
}

function collect(value: string, earlier: string[] | undefined): string[] {
  return [...(earlier ?? []), value];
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
    .optionsGroup("Specifications (each flag can be repeated):")
    .option("--fault <name=events>", "add a fault, as in sticks=stick_a,stick_b", collect)
    .option("--ltl <name=formula>", "add a specification, as in 'live=GF done'", collect)
    .option("--only <name>", "look only at this specification", collect)
    .optionsGroup("Options:");
}

/** A command that can gate a build. */
export function gateCommand(name: string): Command<[], ModelFlags & GateFlags> {
  return modelCommand(name)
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
): Format {
  const format =
    output === undefined ? formats[0] : formats.find((format) => output.toLowerCase().endsWith(`.${format}`));
  if (format) return format;
  const hint = `end its name in ${listInWords(
    formats.map((format) => `.${format}`),
    "or",
  )}, or give --format`;
  throw new ModelError([
    { message: `cannot tell which format to write to ${escapeUnprintable(output ?? "")}`, hint },
  ]);
}

export function limitsFrom({ maxStates, timeout }: LimitFlags): Limits {
  return { maxStates, timeout, onProgress: progressLine() };
}

export function optionsFrom(flags: ModelFlags): AnalysisOptions {
  return { ...limitsFrom(flags), only: flags.only };
}

export function modelFrom(
  paths: readonly string[],
  { fault = [], ltl = [] }: ModelFlags,
  read = readSource,
): Model {
  const added = [
    ...fault.map((text) => ({ flag: "--fault", text }) as const),
    ...ltl.map((text) => ({ flag: "--ltl", text }) as const),
  ];
  return seal(
    readModel(
      paths.map((path) => read(path)),
      added,
    ),
  );
}
