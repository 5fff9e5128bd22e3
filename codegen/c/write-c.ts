import { GENERATED, type Listed, type Outline } from "../diagnoser.ts";
import { definition, type Part } from "./part.ts";
import { Storage } from "./storage.ts";
import { scratchPart } from "./walkers.ts";
import { estimatorPart } from "./write-estimator.ts";
import { writeHeader } from "./write-header.ts";
import { interlockPart, numberCommands } from "./write-interlock.ts";
import { signalsPart } from "./write-signals.ts";
import { noticingChange, specPart } from "./write-specs.ts";

/** What every compiler takes between the quotes of an `#include`. */
const PORTABLE_FILE = /^[\w.+ -]+$/;

/** A diagnoser in C99. Without the file name of its header, the source starts with a copy of that. */
export function writeC(
  outline: Outline,
  listed: Listed,
  prefix: string,
  headerFile = "",
): { c: string; h: string } {
  const { symbols, signals, commands, estimates } = outline;
  const { machines, interlock, estimator, alphabet } = listed;
  const storage = new Storage(prefix);
  const [upper, { self }] = [prefix.toUpperCase(), storage];
  const front = alphabet ? [signalsPart(storage, signals, alphabet)] : [];
  const specs = machines.map((machine, index) =>
    noticingChange(
      storage,
      specPart(storage, machine, index, alphabet ? `${prefix}_letter(d, -1)` : "letter"),
      index,
    ),
  );
  const parts: Part[] = [
    ...front,
    ...specs,
    ...(interlock ? [interlockPart(storage, interlock, numberCommands(outline))] : []),
    ...(estimator ? [estimatorPart(storage, estimator)] : []),
  ];
  if (storage.largestSet > 0) parts.unshift(scratchPart(storage));

  const fingerprint = storage.fingerprintWith(
    [
      symbols,
      signals.map(({ name, values }) => [name, values]),
      machines.map(({ name }) => name),
      estimates.map(({ name }) => name),
      commands,
    ].map((names) => JSON.stringify(names)),
  );
  const h = writeHeader(storage, outline, fingerprint);
  const include = `/* ${GENERATED} */
#include "${headerFile}"

#if !defined(${upper}_FINGERPRINT) || ${upper}_FINGERPRINT != ${fingerprint}
#error "The header belongs to another diagnoser. Generate both files again."
#endif`;
  const observe = definition(`bool ${prefix}_observe(${self}, int symbol)`, [
    `if (symbol < 0 || symbol >= ${upper}_NUM_SYMBOLS) return false;`,
    `return ${prefix}_step(d, symbol);`,
  ]);
  const c = [
    PORTABLE_FILE.test(headerFile) ? include : h.trimEnd(),
    `${storage.tables}\n`,
    ...parts.flatMap(({ helpers }) => helpers),
    definition(`static bool ${prefix}_step(${self}, int32_t letter)`, [
      "bool changed = false;",
      ...parts.flatMap(({ step }) => step),
      "return changed;",
    ]),
    definition(
      `void ${prefix}_reset(${self})`,
      parts.flatMap(({ reset }) => reset),
    ),
    ...(alphabet ? [] : [observe]),
    definition(`int ${prefix}_status(const ${self}, int spec)`, [
      ...(specs.length > 0 ? [] : ["(void)d;"]),
      "switch (spec) {",
      ...specs.map(({ status }, index) => `  case ${index}: return ${status};`),
      `  default: return ${upper}_UNEXPLAINED;`,
      "}",
    ]),
    ...parts.flatMap(({ exported = [] }) => exported),
  ].join("\n");
  return { c, h };
}
