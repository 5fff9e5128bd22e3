import { ModelError } from "../automata/model/errors.ts";
import { listInWords, named, quote } from "../automata/model/names.ts";
import { didYouMean, Findings } from "../grammar/input/findings.ts";

/** Every option of every public function. One that is missing here, or has another kind, does not compile. */
const OPTIONS = {
  advice: "flag",
  allow: "names",
  allowUndiagnosable: "flag",
  constants: "table",
  declarations: "anything",
  des: "text",
  engine: "text",
  events: "names",
  faults: "text",
  file: "text",
  freeGuards: "names",
  hidden: "names",
  includeFaults: "flag",
  input: "anything",
  inputs: "names",
  labels: "table",
  language: "text",
  limit: "number",
  logs: "lists",
  maxChanges: "number",
  maxDelay: "number",
  maxFaults: "number",
  maxStates: "number",
  maxSymbols: "number",
  maxTableStates: "number",
  models: "table",
  name: "text",
  next: "flag",
  observe: "text",
  onHypothesis: "function",
  onProgress: "function",
  onWarning: "function",
  only: "names",
  outputs: "names",
  payloads: "table",
  plantsOnly: "flag",
  prefix: "text",
  prune: "flag",
  resync: "flag",
  seed: "number",
  signal: "anything",
  site: "text",
  start: "text",
  stepTimeout: "number",
  testSymbols: "number",
  timeout: "number",
  worstCase: "flag",
} as const satisfies Record<string, keyof Values>;

type OptionName = keyof typeof OPTIONS;

interface Values {
  anything: unknown;
  flag: boolean;
  function: (...args: never[]) => unknown;
  lists: readonly Iterable<unknown>[];
  names: readonly string[];
  number: number;
  table: object;
  text: string;
}

const KINDS: Record<keyof Values, { words: string; fits: (value: unknown) => boolean }> = {
  anything: { words: "anything", fits: () => true },
  flag: { words: "true or false", fits: (value) => [true, false, 1, 0, null].includes(value as boolean) },
  function: { words: "a function", fits: (value) => typeof value === "function" },
  lists: {
    words: "a list of lists",
    fits: (value) =>
      Array.isArray(value) &&
      value.every((item) => typeof item === "object" && Symbol.iterator in Object(item)),
  },
  names: {
    words: "a list of names",
    fits: (value) => isList(value) && [...value].every((item) => typeof item === "string"),
  },
  // Digits, as an environment variable has them, compare as their number does.
  number: {
    words: "a number",
    fits: (value) => typeof value === "number" || (typeof value === "string" && /^\d+(\.\d+)?$/.test(value)),
  },
  table: { words: "a plain object", fits: isTable },
  text: { words: "a string", fits: (value) => typeof value === "string" },
};

/** For these, null is the same as leaving them out. */
const NULLABLE: readonly OptionName[] = ["events", "labels", "name", "onProgress", "onWarning", "only"];

/** What the language and the command line call the same things. */
const OTHER_WORDS = new Map<string, OptionName>([
  ["unobservable", "hidden"],
  ["set", "constants"],
  ["verbose", "worstCase"],
  ["specs", "only"],
  ["guards", "freeGuards"],
]);

/** Checks an option that takes one of a few words. */
export function expectOneOf(name: string, value: string, words: readonly string[]): void {
  if (!words.includes(value))
    throw new ModelError([
      { message: `${name} must be ${listInWords(words.map(quote), "or")}, not ${quote(value)}` },
    ]);
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !(Symbol.iterator in value) && !("then" in value);
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the string ${named(value)}`;
  if (isList(value)) return "this list";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "this object" : String(value);
}

type Listed<Options> = {
  [Name in keyof Options]: Name extends OptionName ? Values[(typeof OPTIONS)[Name]] : never;
};

/**
 * A mistyped option would quietly change an answer. One that is undefined, or that another function takes, is let
 * through, so that programs can share an object.
 */
export function expectKnownOptions<Options extends object>(options: Options & Listed<Options>): void {
  const given: unknown = options;
  // `models.map(check)` passes an index.
  if (typeof given === "number") return;
  const findings = new Findings();
  if (!isTable(given)) findings.add(undefined, `the options must be an object, not ${describe(given)}`);
  for (const [name, value] of isTable(given) ? Object.entries(given) : []) {
    if (value === undefined || (value === null && NULLABLE.includes(name as OptionName))) continue;
    if (!Object.hasOwn(OPTIONS, name)) {
      const hint = didYouMean(OTHER_WORDS.get(name) ?? name, Object.keys(OPTIONS));
      findings.add(undefined, `there is no option ${named(name)}`, hint ?? "docs/library.md lists them");
      continue;
    }
    const kind = OPTIONS[name as OptionName];
    if (KINDS[kind].fits(value)) continue;
    findings.add(
      undefined,
      `${named(name)} must be ${KINDS[kind].words}, not ${describe(value)}`,
      kind === "names" && typeof value === "string" ? "put it in square brackets" : undefined,
    );
  }
  findings.throwIfAny();
}
