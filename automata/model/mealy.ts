/** A deterministic machine that answers each input with an output. Its states are numbered from 0. */
export interface MealyMachine {
  initial: number;
  transitions: { from: number; input: string; output: string; to: number }[];
}

/** A system that can be asked. Each of its functions may be asynchronous. */
export interface System {
  readonly inputs: readonly string[];
  /** Puts it back into the state that it starts in. */
  reset(): unknown;
  step(input: string): string | PromiseLike<string>;
}

export function stateCountOf({ transitions }: MealyMachine): number {
  return transitions.reduce((count, { from, to }) => Math.max(count, from + 1, to + 1), 1);
}
