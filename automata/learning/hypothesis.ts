import type { MealyMachine } from "../model/mealy.ts";
import { TOP, UNASKED, type ObservationTree } from "./observation-tree.ts";

/** A machine in numbers, which starts in state 0. A transition is at `state * inputCount + input`. */
export interface Hypothesis {
  /** For each state, the node of the tree that stands for it. */
  readonly basis: readonly number[];
  readonly inputCount: number;
  readonly next: Int32Array;
  readonly output: Int32Array;
}

/** Gives the node that an input leads to, and asks the system only if the tree does not have it. */
export type Ask = (node: number, input: number) => number | Promise<number>;

export function stateAfter({ next, inputCount }: Hypothesis, inputs: readonly number[]): number {
  return inputs.reduce((state, input) => next[state * inputCount + input], 0);
}

/** Gives some inputs, and the node of the first output that the hypothesis does not expect, or `UNASKED`. */
export async function firstSurprise(
  tree: ObservationTree,
  ask: Ask,
  hypothesis: Hypothesis,
  inputs: Iterable<number>,
): Promise<number> {
  const { next, output, inputCount } = hypothesis;
  let [node, state] = [TOP, 0];
  for (const input of inputs) {
    const asked = ask(node, input);
    node = typeof asked === "number" ? asked : await asked;
    if (tree.output(node) !== output[state * inputCount + input]) return node;
    state = next[state * inputCount + input];
  }
  return UNASKED;
}

/** The oldest node of the tree whose output the hypothesis does not expect, or `UNASKED`. */
export function surpriseIn(tree: ObservationTree, { next, output, inputCount }: Hypothesis): number {
  const states = new Int32Array(tree.nodeCount);
  for (let node = 1; node < tree.nodeCount; node++) {
    const transition = states[tree.parent(node)] * inputCount + tree.input(node);
    if (output[transition] !== tree.output(node)) return node;
    states[node] = next[transition];
  }
  return UNASKED;
}

export function describeHypothesis(
  { next, output }: Hypothesis,
  inputs: readonly string[],
  outputs: readonly string[],
): MealyMachine {
  const transitions = Array.from(next, (to, at) => ({
    from: Math.floor(at / inputs.length),
    input: inputs[at % inputs.length],
    output: outputs[output[at]],
    to,
  }));
  return { initial: 0, transitions };
}
