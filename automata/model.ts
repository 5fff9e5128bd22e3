import type { Expression } from "./expression.ts";
import type { Span } from "./span.ts";

/** The event of an ε step. */
export const NO_EVENT = -1;

/** A design as its author wrote it, checked, and not yet composed. Numbers are indices into its lists. */
export interface Model {
  readonly events: readonly ModelEvent[];
  readonly variables: readonly Variable[];
  readonly components: readonly Component[];
  readonly assumptions: readonly Assumption[];
  readonly specs: readonly Specification[];
  readonly sensors: readonly Sensor[];
  /** The place to name for a problem with the model as a whole. */
  readonly span?: Span;
}

export interface ModelEvent {
  readonly name: string;
  /** What the observer sees, or null for a hidden event. */
  readonly symbol: string | null;
}

/** A Boolean variable ranges over 0 and 1. */
export interface Variable {
  readonly name: string;
  readonly type: "bool" | "int";
  readonly min: number;
  readonly max: number;
  readonly initial: number;
}

export interface Component {
  readonly name: string;
  readonly states: readonly string[];
  readonly initial: readonly number[];
  /** The states that carry each label. */
  readonly labels: ReadonlyMap<string, readonly number[]>;
  /** Every event that the component takes part in. */
  readonly alphabet: readonly number[];
  readonly transitions: readonly Transition[];
}

export interface Transition {
  readonly from: number;
  readonly to: number;
  readonly event: number;
  readonly guard?: Expression;
  readonly updates: readonly Update[];
}

export interface Update {
  readonly variable: number;
  readonly value: Expression;
  readonly span?: Span;
}

export interface Assumption {
  readonly formula: Expression;
  readonly span?: Span;
}

export interface Specification {
  readonly name: string;
  readonly formula: Expression;
  /** For a `fault`: the condition that the formula forbids. */
  readonly fault?: Expression;
  readonly span?: Span;
}

export interface Sensor {
  readonly name: string;
  readonly cost: number;
  readonly events: readonly number[];
}

/** The observed symbols, in the order of their first events. */
export function symbolsOf({ events }: Model): string[] {
  return [...new Set(events.flatMap(({ symbol }) => symbol ?? []))];
}
