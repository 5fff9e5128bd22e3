import type { Stage } from "../../automata/budget.ts";
import type { Change } from "./changes.ts";

export const TRYING: Stage = {
  doing: "trying changes on the logs",
  advice: "lower --max-changes, and leave out components that the logs do not show",
};

/** The set of no states. */
export const LOST = 0;
/** The set before the first reading. */
export const UNSTARTED = 1;

/** The sets of states that fit some logs once some changes are made, as numbers. Each is closed under hidden steps. */
export interface Trial {
  readonly changes: readonly Change[];
  after(set: number, letter: number): number;
  /** For each component, the states that it can be in. Before the first reading: those that it can reach. */
  localsIn(set: number): number[][];
  /** How many observations can come next. */
  choicesFrom(set: number): number;
  /** Whether a step was left out for being an error, from any state that was met. */
  hasMetError(): boolean;
}
