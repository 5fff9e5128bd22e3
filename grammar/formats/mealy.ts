// Machines that were learned, and the specifications that are checked on the way.
import type { Requirements } from "../../automata/learning/spec-watch.ts";
import { addTo, kept } from "../../automata/model/lists.ts";
import { stateCountOf, type MealyMachine } from "../../automata/model/mealy.ts";
import { unusedName } from "../../automata/model/names.ts";
import type { Source } from "../../automata/model/span.ts";
import { Findings } from "../input/findings.ts";
import { parseStatements } from "../parse/parse.ts";
import { nameIn, type FormulaSyntax } from "../parse/syntax.ts";
import { expand } from "../templates/expand.ts";
import { formatError, ImportedAutomaton } from "./imported.ts";

export const LEARNED = "System";

/** A machine as the reader of DOT would give it. `unseen` has further names, such as `output.X`, that never hold. */
export function mealyAutomaton(machine: MealyMachine, unseen: readonly string[]): ImportedAutomaton {
  const automaton = new ImportedAutomaton({ source: { file: `<${LEARNED}>`, text: "" }, start: 0, end: 0 });
  const { span } = automaton;
  for (let state = 0; state < stateCountOf(machine); state++) automaton.addState(`s${state}`, span);
  automaton.initial.add(machine.initial);
  const [events, taken] = [new Map<string, string>(), new Set<string>()];
  for (const { from, to, ...written } of machine.transitions) {
    const [input, output] = [written.input.normalize("NFC"), written.output.normalize("NFC")];
    const event = kept(events, JSON.stringify([input, output]), () => {
      const name = unusedName(`${input}/${output}`, taken);
      automaton.events.set(name, { symbol: name, span, control: { controllable: true, command: input } });
      addTo(automaton.eventGroups, `input.${input}`, name);
      addTo(automaton.eventGroups, `output.${output}`, name);
      return name;
    });
    automaton.transitions.push({ from, to, event });
  }
  for (const name of unseen) automaton.addUnseen(name);
  return automaton;
}

/** The outputs that a `.des` text speaks of, as `output.X` or in an event such as `"input/X"`. Its own events are none. */
export function namesIn(source: Source, inputs: readonly string[]): { outputs: string[]; events: string[] } {
  const findings = new Findings();
  const written = parseStatements(source, findings);
  findings.throwIfAny();
  const imported = written.find((statement) => statement.kind === "import");
  if (imported)
    throw formatError(
      imported.path.span,
      "the specifications for learning stand in one file",
      "they speak of the system alone, so leave out the import",
    );
  const statements = expand(written, new Map(), findings);
  findings.throwIfAny();
  const [outputs, events] = [new Set<string>(), new Set<string>()];
  const parts = new Set<object>(statements.filter(({ kind }) => kind !== "fair"));
  for (const part of parts) {
    if ("source" in part) continue;
    const name =
      "kind" in part && (part.kind === "name" || part.kind === "member")
        ? nameIn(part as FormulaSyntax)
        : undefined;
    if (name?.isPattern)
      throw formatError(
        name.span,
        "a pattern cannot be matched before the outputs are known",
        "write `input.X` or `output.Y`",
      );
    const input = inputs.find((one) => name?.text.startsWith(`${one}/`));
    const output =
      name &&
      (input === undefined ? /^[XFG]*output\.(.*)/s.exec(name.text)?.[1] : name.text.slice(input.length + 1));
    if (output !== undefined) outputs.add(output);
    if (name && input !== undefined) events.add(name.text);
    for (const value of Object.values(part))
      if (typeof value === "object" && value !== null) parts.add(value as object);
  }
  return { outputs: [...outputs], events: [...events] };
}

/** A system that can give any output to any input, with the place of each event in a model that has it. */
export function anySystem(
  inputs: readonly string[],
  outputs: readonly string[],
): { automaton: ImportedAutomaton; eventsIn: (model: Requirements["model"]) => number[][] } {
  const all = [...outputs, unusedName("another output", new Set(outputs))];
  const transitions = inputs.flatMap((input) => all.map((output) => ({ from: 0, input, output, to: 0 })));
  const automaton = mealyAutomaton({ initial: 0, transitions }, []);
  return {
    automaton,
    eventsIn({ events }): number[][] {
      const numbers = new Map<string | null, number>(events.map(({ name }, event) => [name, event]));
      return inputs.map((_, input) =>
        all.map((__, output) => numbers.get(automaton.transitions[input * all.length + output].event) ?? -1),
      );
    },
  };
}
