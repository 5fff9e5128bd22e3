import type { Expression } from "../../automata/model/expression.ts";
import type { Component, Transition, Update } from "../../automata/model/model.ts";
import type { Suspect } from "./lines.ts";

/** The target of a freed move, which may also give any value to what its component assigns anywhere. */
export const ANYWHERE = -1;

export interface Move {
  readonly component: number;
  readonly from: number;
  readonly event: number;
  readonly to: number;
  readonly guard?: Expression;
  readonly updates: readonly Update[];
}

/** A difference from the model as it is written. */
export interface Change {
  readonly removed: readonly Transition[];
  readonly added: readonly Move[];
  /** The states of components in which it makes a difference. */
  readonly at: readonly { readonly component: number; readonly from: number }[];
  /** For each event: the components that have it, if that changes. */
  readonly participants?: readonly (readonly number[])[];
}

export function freed(suspect: Suspect): Change {
  const steps =
    suspect.kind === "gap"
      ? [{ component: suspect.component, from: suspect.state, event: suspect.event }]
      : suspect.parts.map(({ component, transition: { from, event } }) => ({ component, from, event }));
  const added = steps.map((step) => ({ ...step, to: ANYWHERE, updates: [] }));
  const removed = suspect.kind === "line" ? suspect.parts.map(({ transition }) => transition) : [];
  return { removed, added, at: added };
}

/** The variables that a component assigns anywhere. */
export function assignedBy({ transitions }: Component): number[] {
  return [...new Set(transitions.flatMap(({ updates }) => updates.map(({ variable }) => variable)))];
}
