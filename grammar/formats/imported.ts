import { ModelError, type Finding } from "../../automata/model/errors.ts";
import type { ModelEvent } from "../../automata/model/model.ts";
import { showNumber } from "../../automata/model/names.ts";
import type { Span } from "../../automata/model/span.ts";
import { INPUT_LIMITS } from "../input/input-limits.ts";
import { literalName, type ComponentSyntax, type MemberSyntax, type Name } from "../parse/syntax.ts";

/** The name that UMDES files give to the event of a step without one. */
export const EMPTY_TRACE = "EMPTY_TRACE";

export interface ImportedEvent {
  readonly symbol: string | null;
  readonly span: Span;
  readonly control?: Pick<ModelEvent, "controllable" | "command" | "hasOtherFlags">;
  /** A warning that its symbol may be wrong, for as long as no `.des` file declares it. */
  readonly doubt?: Finding;
}

/** An automaton from another tool. Its states have distinct names. */
export class ImportedAutomaton {
  readonly span: Span;
  readonly states: string[] = [];
  readonly initial = new Set<number>();
  readonly transitions: {
    readonly from: number;
    readonly to: number;
    readonly event: string | null;
    readonly span?: Span;
  }[] = [];
  readonly events = new Map<string, ImportedEvent>();
  /** Sets of states that a formula names as `Component.name`. */
  readonly members = new Map<string, number[]>();
  /** Sets of states that it names as `name`. */
  readonly labels = new Map<string, number[]>();
  /** Sets of events that it names as `name`. */
  readonly eventGroups = new Map<string, string[]>();
  readonly notes: Finding[] = [];

  constructor(span: Span) {
    this.span = span;
  }

  addState(name: string, span: Span): number {
    if (this.states.length < INPUT_LIMITS.states) return this.states.push(name) - 1;
    throw tooManyStates(span);
  }

  /** Lets formulas use an output or an event that no step has, as one that a learned machine was never seen to give. */
  addUnseen(name: string): void {
    if (!/^(in|out)put\./.test(name)) {
      if (!this.events.has(name)) this.events.set(name, { symbol: name, span: this.span });
    } else if (!this.eventGroups.has(name)) this.labels.set(name, this.labels.get(name) ?? []);
  }

  noteProbabilities(span: Span): void {
    this.notes.push({
      span,
      message: "probabilities are not modelled",
      hint: "every transition counts as possible",
    });
  }

  toSyntax(kind: ComponentSyntax["kind"], name: Name): ComponentSyntax {
    const states = this.states.map((state) => literalName(state, this.span));
    const events = new Map([...this.events].map(([event, { span }]) => [event, [literalName(event, span)]]));
    const labelled = (prefix: string, sets: ReadonlyMap<string, number[]>): MemberSyntax[] =>
      [...sets].map(([label, carriers]) => ({
        kind: "state",
        states: carriers.map((state) => states[state]),
        labels: [literalName(prefix + label, this.span)],
      }));
    const members: MemberSyntax[] = [
      { kind: "state", states, labels: [] },
      { kind: "initial", states: [...this.initial].map((state) => states[state]) },
      { kind: "alphabet", events: [...events.values()].flat() },
      ...(kind === "component"
        ? [...labelled(`${name.text}.`, this.members), ...labelled("", this.labels)]
        : []),
      ...this.transitions.map(({ from, to, event, span }): MemberSyntax => ({
        kind: "transition",
        sources: [states[from]],
        target: states[to],
        events: (event !== null && events.get(event)) || [],
        updates: [],
        line: span && { span },
      })),
    ];
    return { kind, name, members, isImported: true };
  }
}

export function tooManyStates(span: Span): ModelError {
  return formatError(
    span,
    `an automaton can have at most ${showNumber(INPUT_LIMITS.states)} states`,
    "give the components one by one, not their composition",
  );
}

export function formatError(span: Span | undefined, message: string, hint?: string): ModelError {
  return new ModelError([{ span, message, ...(hint && { hint }) }]);
}

/** A number from 0 to 1, as any program or locale may print it. */
export function probabilityIn(text: string): number | undefined {
  if (!/^\+?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?( ?%)?$/i.test(text)) return undefined;
  const value = parseFloat(text.replace(",", ".")) / (text.endsWith("%") ? 100 : 1);
  // A sum of floating-point numbers can come out just above 1.
  return value <= 1 + 1e-9 ? value : undefined;
}

/** Reads the character references of XML, and those of HTML that labels commonly have. */
export function unescapeXml(text: string): string {
  const entities: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'", nbsp: " " };
  return text
    .replace(
      /&(?:(lt|gt|amp|quot|apos|nbsp)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g,
      (_, name?: string, code?: string) => (name ? entities[name] : String.fromCodePoint(Number(`0${code}`))),
    )
    .normalize("NFC");
}
