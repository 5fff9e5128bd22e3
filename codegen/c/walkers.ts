// The two ways to follow an automaton that is stored as a list of edges.
import type { SetMachine } from "../../diagnosability/machine.ts";
import { binarySearch, definition, type Part } from "./part.ts";
import type { Member, Storage } from "./storage.ts";

type Automaton = Pick<SetMachine, "initial" | "edgeStart" | "symbols" | "targets">;

export interface Walker extends Part {
  /** An expression for the number of states that it is in, and one for each of them. */
  readonly count: string;
  readonly state: (index: string) => string;
}

export interface SetWalker extends Walker {
  /** The statements that add what hidden edges lead to. */
  readonly close: readonly string[];
  readonly states: Member;
  readonly size: Member;
}

export function isDeterministic({ initial, edgeStart, symbols }: Automaton): boolean {
  const firsts = new Set(edgeStart);
  return (
    initial.length === 1 &&
    symbols.every((symbol, edge) => symbol >= 0 && (firsts.has(edge) || symbol !== symbols[edge - 1]))
  );
}

function edgesOf(
  storage: Storage,
  name: string,
  automaton: Automaton,
): { start: string; letters: string; targets: string; first: string; helper: string } {
  const start = storage.table(`${name}_edge_start`, automaton.edgeStart);
  const letters = storage.table(`${name}_letters`, automaton.symbols);
  const targets = storage.table(`${name}_targets`, automaton.targets);
  const first = `${storage.prefix}_${name}_first_edge`;
  const helper = definition(
    `static int32_t ${first}(int32_t state, int32_t letter)`,
    [
      `int32_t low = ${start}[state], high = ${start}[state + 1];`,
      binarySearch(`${letters}[middle] < letter`),
      "return low;",
    ],
    "The edges of a state are sorted by letter, and -1 is a hidden step.",
  );
  return { start, letters, targets, first, helper };
}

/** Keeps one state. Where there is no edge, it goes to `lost`, which is by default a number that no state has. */
export function singleWalker(
  storage: Storage,
  name: string,
  automaton: Automaton,
  lost = automaton.edgeStart.length - 1,
): Walker {
  const { start, letters, targets, first, helper } = edgesOf(storage, name, automaton);
  const { at, type } = storage.member(name, lost);
  const move = `${storage.prefix}_${name}_move`;
  return {
    helpers: [
      helper,
      definition(`static void ${move}(${storage.self}, int32_t letter)`, [
        "int32_t edge;",
        `if (${at} == ${lost}) return;`,
        `edge = ${first}(${at}, letter);`,
        `if (edge < ${start}[${at} + 1] && ${letters}[edge] == letter) ${at} = (${type})${targets}[edge];`,
        `else ${at} = ${lost};`,
      ]),
    ],
    reset: [`${at} = ${automaton.initial[0]};`],
    step: [`${move}(d, letter);`],
    count: `(${at} == ${lost} ? 0 : 1)`,
    state: () => at,
  };
}

/** Keeps a list of states. */
export function setWalker(storage: Storage, name: string, automaton: Automaton): SetWalker {
  const { prefix, self } = storage;
  const stateCount = automaton.edgeStart.length - 1;
  const initial = storage.table(`${name}_initial`, automaton.initial);
  const { start, letters, targets, first, helper } = edgesOf(storage, name, automaton);
  const [states, size] = [
    storage.member(name, stateCount - 1, stateCount),
    storage.member(`${name}_count`, stateCount),
  ];
  const [move, restart] = [`${prefix}_${name}_move`, `${prefix}_${name}_restart`];
  storage.largestSet = Math.max(storage.largestSet, stateCount, 1);
  return {
    helpers: [
      helper,
      definition(`static void ${restart}(${self})`, [
        "int32_t i;",
        `for (i = 0; i < ${automaton.initial.length}; i++) ${states.at}[i] = (${states.type})${initial}[i];`,
        `${size.at} = ${automaton.initial.length};`,
      ]),
      definition(
        `static void ${move}(${self}, int32_t letter)`,
        [
          `int32_t i, edge, found = 0;
for (i = 0; letter < 0 && i < ${size.at}; i++) found = ${prefix}_find(d, ${states.at}[i], found);
for (i = 0; i < (letter < 0 ? found : ${size.at}); i++) {
  int32_t state = letter < 0 ? d->found[i] : ${states.at}[i];
  for (edge = ${first}(state, letter); edge < ${start}[state + 1]; edge++) {
    if (${letters}[edge] != letter) break;
    found = ${prefix}_find(d, ${targets}[edge], found);
  }
}
for (i = 0; i < found; i++) {
  ${states.at}[i] = (${states.type})d->found[i];
  d->is_found[d->found[i] / 8] = 0;
}
${size.at} = (${size.type})found;`,
        ],
        "Takes one step with a letter or, for -1, any number of hidden steps.",
      ),
    ],
    reset: [`${restart}(d);`],
    close: automaton.symbols.includes(-1) ? [`${move}(d, -1);`] : [],
    step: [`${move}(d, letter);`],
    count: size.at,
    state: (index) => `${states.at}[${index}]`,
    states,
    size,
  };
}

/** The room in which a set is built. The sets take their steps in turn, so they share it. */
export function scratchPart(storage: Storage): Part {
  const { prefix, self, largestSet } = storage;
  const bytes = Math.ceil(largestSet / 8);
  const { type } = storage.member("found", largestSet - 1, largestSet);
  storage.member("is_found", 0xff, bytes);
  return {
    helpers: [
      definition(
        `static int32_t ${prefix}_find(${self}, int32_t state, int32_t found)`,
        [
          `uint8_t bit = (uint8_t)(1u << (state % 8));
if (d->is_found[state / 8] & bit) return found;
d->is_found[state / 8] |= bit;
d->found[found] = (${type})state;
return found + 1;`,
        ],
        "Adds a state to those found, unless it is among them, and gives their number.",
      ),
    ],
    reset: [`for (int32_t i = 0; i < ${bytes}; i++) d->is_found[i] = 0;`],
    step: [],
  };
}
