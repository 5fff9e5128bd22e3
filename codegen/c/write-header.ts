import { counted } from "../../automata/model/names.ts";
import { GENERATED, type Outline } from "../diagnoser.ts";
import { inComment, spell } from "./names.ts";
import { indented } from "./part.ts";
import type { Storage } from "./storage.ts";
import { numberCommands } from "./write-interlock.ts";

function enumeration(comment: string, lines: readonly string[]): string {
  // Old C++ takes no comma after the last constant.
  const last = lines[lines.length - 1].replace(/^(\w+ = \d+),/, "$1");
  return [`/* ${comment} */`, "enum {", ...indented(lines.with(-1, last)), "};\n"].join("\n");
}

/** A line for each name. One that had to be respelled has the original in a comment. */
function constants(start: string, names: readonly string[], numbers?: readonly number[]): string[] {
  return spell(names).map(
    (name, i) =>
      `${start}_${name} = ${numbers?.[i] ?? i},${name === names[i] ? "" : ` /* ${inComment(names[i])} */`}`,
  );
}

function writeConstants(upper: string, outline: Outline): string[] {
  const { symbols, signals, specs, hazards, commands, estimates } = outline;
  const numbered = (kind: string, comment: string, names: readonly string[]): string =>
    enumeration(comment, [
      ...constants(`${upper}_${kind}`, names),
      `${upper}_NUM_${kind}S = ${names.length}`,
    ]);
  const namesOf = (items: readonly { name: string }[]): string[] => items.map(({ name }) => name);
  const values = signals.flatMap(({ name, values = [] }) =>
    values.map((value, number) => ({ name, value, number })),
  );
  const valueLines = spell(values.map(({ name, value }) => `${name}_${value}`)).map((spelled, i) => {
    const { name, value, number } = values[i];
    return `${upper}_VALUE_${spelled} = ${number}, /* ${inComment(name)} is ${inComment(value)} */`;
  });
  return [
    numbered("SYMBOL", "The symbols that the sensors can report.", symbols),
    ...(signals.length > 0
      ? [
          numbered(
            "SIGNAL",
            "The place of each signal in an array of values. For a Boolean, any value but 0 is true.",
            namesOf(signals),
          ),
        ]
      : []),
    ...(values.length > 0
      ? [enumeration("The values of the signals that have named ones.", valueLines)]
      : []),
    ...(hazards.length > 0 && commands.length > 0
      ? [
          enumeration(
            "What the interlock can refuse. A command that is a symbol has that symbol's number.",
            constants(`${upper}_COMMAND`, commands, numberCommands(outline)),
          ),
        ]
      : []),
    numbered("SPEC", "The specifications that are watched.", namesOf(specs)),
    ...(estimates.length > 0
      ? [numbered("ESTIMATE", "The conditions that are estimated.", namesOf(estimates))]
      : []),
    enumeration("What the observations so far say of a specification.", [
      `${upper}_NORMAL = 0, /* In no run that fits them has it failed, or become bound to. */`,
      `${upper}_SUSPECT = 1, /* In some it has, and in some not. */`,
      `${upper}_FAULT = 2, /* In all of them it has. This lasts until a reset. */`,
      `${upper}_UNEXPLAINED = 3 /* No run of the model fits them. */`,
    ]),
  ];
}

function writePrototypes(prefix: string, { signals, hazards, estimates, joinsAnywhere }: Outline): string[] {
  const [upper, self] = [prefix.toUpperCase(), `${prefix} *d`];
  const taking = `/* Takes the next symbol, and tells whether a status changed. A symbol out of range changes nothing. */
bool ${prefix}_observe(${self}, int symbol);\n`;
  const reading = `/* Takes the first reading, or one step that changes signals and has no symbol. It tells whether a status changed.
 * \`values\` has all ${upper}_NUM_SIGNALS values. After the first, a call that changes none is no step. */
bool ${prefix}_read(${self}, const int32_t *values);

/* Takes one step that has a symbol, with all the values after it, and tells whether a status changed.
 * A symbol that is out of range, or comes before the first reading, changes nothing. */
bool ${prefix}_observe_with(${self}, int symbol, const int32_t *values);

/* The same for a step that changes no signal. */
bool ${prefix}_observe(${self}, int symbol);\n`;
  const allows = `/* Whether a command may be given now: the plant can obey it, and it cannot lead to a hazard. A command that is given
 * must still be observed. It gives false for a number that is no command. */
bool ${prefix}_allows(const ${self}, int command);\n`;
  const guesses = `/* Fills in the best guess at each of the ${upper}_NUM_ESTIMATES estimates. It gives false, and leaves \`values\` alone,
 * before any first reading, and from when no run that the estimator kept fits the observations until a reset. */
bool ${prefix}_estimates(const ${self}, bool *values);\n`;
  return [
    `/* Starts to watch a plant that ${joinsAnywhere ? "may have been running for any time" : "is in an initial state"}. Call it before anything else. */\nvoid ${prefix}_reset(${self});\n`,
    signals.length > 0 ? reading : taking,
    `/* The status of a specification. That of one out of range is ${upper}_UNEXPLAINED. */\nint ${prefix}_status(const ${self}, int spec);\n`,
    ...(hazards.length > 0 ? [allows] : []),
    ...(estimates.length > 0 ? [guesses] : []),
  ];
}

export function writeHeader(
  { prefix, struct, tableBytes }: Storage,
  outline: Outline,
  fingerprint: string,
): string {
  const upper = prefix.toUpperCase();
  const { specs, hazards, estimates } = outline;
  return [
    `/* ${GENERATED}`,
    " *",
    ...[...specs, ...hazards, ...estimates].map(({ name, summary }) => ` * ${inComment(name)}: ${summary}`),
    " *",
    ` * Each diagnoser takes ${counted(struct.bytes, "byte")} of RAM, and all share ${counted(tableBytes, "byte")} of constant tables.`,
    " */",
    `#ifndef ${upper}_GENERATED_H\n#define ${upper}_GENERATED_H\n`,
    "#include <stdbool.h>\n#include <stdint.h>\n",
    '#ifdef __cplusplus\nextern "C" {\n#endif\n',
    `#define ${upper}_RAM_BYTES ${struct.bytes}`,
    `#define ${upper}_TABLE_BYTES ${tableBytes}`,
    "/* It changes with the names, the tables and the layout of the struct. */",
    `#define ${upper}_FINGERPRINT ${fingerprint}\n`,
    ...writeConstants(upper, outline),
    "/* All the memory of one diagnoser. It holds no pointer, so it can be copied. The members are private. */",
    `typedef struct ${prefix} {`,
    ...indented(struct.members),
    `} ${prefix};\n`,
    ...writePrototypes(prefix, outline),
    "#ifdef __cplusplus\n}\n#endif\n\n#endif\n",
  ].join("\n");
}
