import { ModelError } from "../../automata/model/errors.ts";
import { stateCountOf, type MealyMachine } from "../../automata/model/mealy.ts";
import { escapeUnprintable, quote } from "../../automata/model/names.ts";
import { toSource } from "../input/decode.ts";
import { writeName } from "./des/write-formula.ts";
import { readDot } from "./dot/read-dot.ts";
import { LEARNED, mealyAutomaton } from "./mealy.ts";

/** `head` becomes a comment. `specs` is the path of a file to import. */
export function writeMealyDes(
  machine: MealyMachine,
  unseen: readonly string[],
  head: readonly string[],
  specs?: string,
): string {
  const { events, eventGroups, labels, transitions, states } = mealyAutomaton(machine, unseen);
  const used = new Set(transitions.map(({ event }) => event));
  return [
    ...head.map((line) => `# ${escapeUnprintable(line)}`),
    ...(specs === undefined ? [] : [`import ${quote(specs)}`]),
    "",
    ...Array.from(events.keys(), (name) => `observable ${quote(name)}`),
    ...[...events].flatMap(([name, { control }]) =>
      control?.command ? `controllable ${quote(name)} as ${writeName(control.command)}` : [],
    ),
    "",
    `component ${LEARNED} {`,
    `  initial ${states[machine.initial]}`,
    ...[...events.keys()].filter((name) => !used.has(name)).map((name) => `  alphabet ${quote(name)}`),
    ...transitions.map(({ from, to, event }) => `  ${states[from]} -> ${states[to]} : ${quote(event ?? "")}`),
    "}",
    "",
    ...Array.from(
      eventGroups,
      ([name, members]) => `prop ${writeName(name)} = ${members.map(quote).join(" | ")}`,
    ),
    ...Array.from(labels.keys(), (name) => `prop ${writeName(name)} = false`),
    "",
  ].join("\n");
}

/** In the form that AALpy and AutomataLib read. It gives undefined if some name would not be read back as it is. */
export function writeMealyDot(
  machine: MealyMachine,
  unseen: readonly string[],
  head: readonly string[],
): string | undefined {
  const slash = machine.transitions.some(({ input }) => input.includes("/")) ? " / " : "/";
  const label = (text: string): string => text.replace(/["\\]/g, "\\$&").replace(/&(?=#?\w+;)/g, "&amp;");
  const text = [
    ...head.map((line) => `// ${escapeUnprintable(line)}`),
    ...unseen.map((name) => `// never seen: ${quote(name)}`),
    "digraph learned {",
    ...Array.from({ length: stateCountOf(machine) }, (_, state) => `s${state} [label="s${state}"];`),
    ...machine.transitions.map(
      ({ from, input, output, to }) => `s${from} -> s${to} [label="${label(input + slash + output)}"];`,
    ),
    '__start0 [label="", shape=none];',
    `__start0 -> s${machine.initial} [label=""];`,
    "}",
    "",
  ].join("\n");
  const meaningOf = ({ transitions, eventGroups }: ReturnType<typeof readDot>): string =>
    JSON.stringify([transitions.map(({ from, to, event }) => [from, to, event]), [...eventGroups]]);
  try {
    return meaningOf(readDot(toSource(text, "learned.dot"), "both")) ===
      meaningOf(mealyAutomaton(machine, []))
      ? text
      : undefined;
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}
