import { operation, type Expression } from "../../automata/model/expression.ts";
import { addTo, kept } from "../../automata/model/lists.ts";
import {
  NO_EVENT,
  valueOf,
  type Model,
  type Transition,
  type Update,
  type WrittenLine,
} from "../../automata/model/model.ts";
import { showName } from "../../automata/model/names.ts";
import { showValue } from "../../automata/model/run.ts";
import type { Span } from "../../automata/model/span.ts";

/** An integer variable with more values than this is tried with the lowest and the highest. */
const MOST_VALUES_TRIED = 16;

/** Where a text stands: in a component, and perhaps in a round of a loop. */
export interface Scope {
  readonly component: number;
  readonly instance?: string;
}

export function textAt({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

/** What some texts stand for. One text in a template or a loop means something else in each instance. */
class Meanings<Meaning> {
  readonly #byComponent = new Map<number, Map<string, { instance?: string; meaning: Meaning }[]>>();

  add({ component, instance }: Scope, text: string, meaning: Meaning): void {
    addTo(
      kept(this.#byComponent, component, () => new Map<string, never[]>()),
      text,
      { instance, meaning },
    );
  }

  /** Each text that can be written in all of some scopes, with its meaning in each. */
  commonTo(scopes: readonly Scope[]): [text: string, meanings: Meaning[]][] {
    const common: [string, Meaning[]][] = [];
    for (const text of this.#byComponent.get(scopes[0].component)?.keys() ?? []) {
      const meanings = scopes.flatMap(({ component, instance: inner }) => {
        const isAround = ({ instance }: { instance?: string }): boolean =>
          instance === undefined || `${inner}, `.startsWith(`${instance}, `);
        const found = this.#byComponent.get(component)?.get(text)?.find(isAround);
        return found ? [found.meaning] : [];
      });
      if (meanings.length === scopes.length) common.push([text, meanings]);
    }
    return common;
  }
}

/** In a `.des` file: the sources of a line, and its events with the colon before them. */
export function partsOf(
  { span, target, guard }: WrittenLine,
  { updates }: Transition,
): { sources: Span; events: Span } | undefined {
  if (!target) return undefined;
  const sources = textAt({ ...span, end: target.start }).replace(/\s*(->|→)\s*$/, "");
  const update = guard ? undefined : updates.at(0)?.span;
  const events = textAt({ ...span, start: target.end, end: (guard ?? update)?.start ?? span.end }).replace(
    update ? /\s*do\s*$/ : /\s*$/,
    "",
  );
  return {
    sources: { ...span, end: span.start + sources.length },
    events: { ...span, start: target.end, end: target.end + events.length },
  };
}

/** The states, events and assignments that an edit can write, spelled as the model's own lines spell them. */
export class Spellings {
  readonly states = new Meanings<number>();
  readonly events = new Meanings<number>();
  readonly assignments = new Meanings<Update>();

  constructor(model: Model) {
    const written = model.components.map(({ transitions }) => byLine(transitions));
    // The components that one round of a loop makes can use each other's indexed events.
    const indexed = new Map<string | undefined, [text: string, event: number][]>();
    written.forEach((lines, component) => {
      model.components[component].states.forEach((name, state) =>
        this.states.add({ component }, showName(name), state),
      );
      for (const [line, [first, ...others]] of lines) {
        const scope = { component, instance: line.instance };
        this.#addAssignments(model, scope, first.updates, !!line.target);
        const parts = line.instance === undefined ? undefined : partsOf(line, first);
        if (!parts || !line.target) continue;
        this.states.add(scope, textAt(line.target), first.to);
        if (others.every(({ from }) => from === first.from))
          this.states.add(scope, textAt(parts.sources), first.from);
        if (first.event === NO_EVENT || others.some(({ event }) => event !== first.event)) continue;
        const text = textAt(parts.events).replace(/^\s*:\s*/, "");
        this.events.add(scope, text, first.event);
        if (text.includes("[") && !line.instance?.includes("component "))
          addTo(indexed, line.instance, [text, first.event]);
      }
    });
    model.components.forEach(({ name }, component) => {
      const lines = [...written[component].keys()];
      for (const instance of new Set(lines.map((line) => line.instance)))
        for (const [text, event] of indexed.get(instance) ?? [])
          this.events.add({ component, instance }, text, event);
      model.events.forEach(({ name: full, span }, event) => {
        const isOwn = !span && full.startsWith(`${name}.`) && lines.at(0)?.target;
        this.events.add({ component }, showName(isOwn ? full.slice(name.length + 1) : full), event);
      });
    });
  }

  #addAssignments(model: Model, scope: Scope, updates: readonly Update[], isDes: boolean): void {
    for (const update of updates) {
      const written = isDes && update.span ? textAt(update.span) : undefined;
      if (written) this.assignments.add(scope, written, update);
      const name = written?.split(":=")[0].trim() ?? showName(model.variables[update.variable].name);
      for (const [text, value] of simpleValues(model, update.variable, name))
        this.assignments.add(scope, `${name} := ${text}`, { variable: update.variable, value });
    }
  }
}

function byLine(transitions: readonly Transition[]): Map<WrittenLine, Transition[]> {
  const lines = new Map<WrittenLine, Transition[]>();
  for (const transition of transitions) if (transition.line) addTo(lines, transition.line, transition);
  return lines;
}

function simpleValues(
  { variables }: Model,
  variable: number,
  name: string,
): [text: string, value: Expression][] {
  const { type, min, max } = variables[variable];
  const itself: Expression = { kind: "variable", variable };
  const isFew = type === "enum" || max - min < MOST_VALUES_TRIED;
  const constants = (isFew ? Array.from({ length: max - min + 1 }, (_, i) => min + i) : [min, max]).map(
    (value): [string, Expression] => [
      showValue(valueOf(variables[variable], value)),
      { kind: "constant", value },
    ],
  );
  if (type === "enum") return constants;
  if (type === "bool") return [...constants, [`!${name}`, operation("!", [itself])]];
  const one: Expression = { kind: "constant", value: 1 };
  return [
    ...constants,
    [`${name} + 1`, operation("+", [itself, one])],
    [`${name} - 1`, operation("-", [itself, one])],
  ];
}
