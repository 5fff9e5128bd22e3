import { counted } from "../../automata/model/names.ts";
import type { Machine, Network } from "../../diagnosability/machine.ts";
import type { Inputs, Listed, SpecSummary } from "../diagnoser.ts";
import { arraysOf } from "../fingerprint.ts";
import { numbersLiteral, stringLiteral } from "./literals.ts";
import { BELIEF, KERNEL } from "./network-runtime.ts";
import { resyncMachine, SET_MACHINE, TABLE_MACHINE } from "./machine-runtime.ts";
import { COLUMN_OF_LETTER, ROWS_MACHINE } from "./signal-runtime.ts";
import type { Workings } from "./write-module.ts";
import { writeLetters } from "./write-signals.ts";

/** The lines that define a constant with some arrays. */
export function writeArrays(name: string, arrays: object): string[] {
  const fields = Object.entries(arrays as Record<string, Int32Array>);
  return [
    `const ${name} = {`,
    ...fields.map(([field, some]) => `  ${field}: Int32Array.from(${numbersLiteral(some, "  ")}),`),
    "};\n",
  ];
}

/** A table or a set for each specification. */
export function listedWorkings({ symbols }: Inputs, { machines: specs, alphabet }: Listed): Workings {
  const all = specs.flatMap(({ name, machine, late }) =>
    (late ? [machine, late] : [machine]).map((one) => ({ name, machine: one })),
  );
  const uses = (form: Machine["form"]): boolean => all.some(({ machine }) => machine.form === form);

  const letters = alphabet ? [alphabet.values, alphabet.start, alphabet.symbols] : [];
  return {
    stepping: {
      parts: [],
      locals: [],
      lines: [
        ...(alphabet ? ["const column = columnOf(symbol);"] : []),
        "let changed = false;",
        "for (let i = 0; i < machines.length; i++) if (machines[i]«!».step(column)) changed = true;",
      ],
    },
    runtime: [
      alphabet && `${COLUMN_OF_LETTER}\n${writeLetters(alphabet)}`,
      uses("table") && TABLE_MACHINE,
      uses("rows") && ROWS_MACHINE,
      uses("set") && SET_MACHINE,
      specs.at(0)?.late && resyncMachine(alphabet ? "columnOf(-1)" : "column"),
    ],
    numbers: [...all.flatMap(({ machine }) => Object.values(arraysOf(machine))), ...letters],
    machines: all,
    fingerprinted: letters,
    data: [
      "const MACHINES«: readonly (() => Machine)[]» = [",
      ...specs.flatMap(({ name, machine, late }) => {
        const first = writeMachine(name, machine, symbols.length);
        return late ? ["  resyncMachine(", first, writeMachine(name, late, symbols.length), "  ),"] : first;
      }),
      "];\n",
    ],
  };
}

function writeMachine(name: string, machine: Machine, symbolCount: number): string {
  const size = (machine.form === "set" ? machine.doomed : machine.statuses).length;
  const fields = Object.entries(arraysOf(machine)).map(
    ([field, numbers]) =>
      `    ${field}: ${numbersLiteral(numbers, "    ", field === "next" ? symbolCount : undefined)},`,
  );
  return [
    `  // ${stringLiteral(name)}, with ${counted(size, "state")}`,
    `  ${machine.form}Machine({`,
    ...fields,
    "  }),",
  ].join("\n");
}

/** One set of states, held as a decision diagram, for all the specifications. */
export function networkWorkings(
  { signals }: Inputs,
  specs: readonly SpecSummary[],
  network: Network,
): Workings {
  const numbers = Object.values<Int32Array>({ ...network });
  const step = signals.length > 0 ? "symbol, AFTER" : "column";
  return {
    stepping: {
      parts: ["belief"],
      locals: ["const belief = new Belief(NETWORK, machines);"],
      lines: [`const changed = belief.step(${step});`],
    },
    runtime: [BELIEF, KERNEL],
    numbers,
    machines: specs,
    fingerprinted: numbers,
    data: [
      `// The symbolic form, with ${counted(network.sizes.length, "level")} and ${counted(network.moves.length, "move")}`,
      ...writeArrays("NETWORK", network),
      "const MACHINES«: readonly (() => Machine)[]» = specs.map(() => latch);\n",
    ],
  };
}
