import type { Random } from "../graph/random-walk.ts";
import { certain } from "../graph/shortest-path.ts";
import type { Hypothesis } from "./hypothesis.ts";
import type { ObservationTree } from "./observation-tree.ts";

/** A state that reaches so few states, or so small a share of them, looks like the end of a session. */
const SINK = { states: 2, share: 0.2, mostStates: 16 };
/** The mean lengths of a walk, of which each test draws one. */
const LENGTHS = [2, 5, 15];
/** The mean length of a walk in a sink. */
const IN_SINK = { blind: 4, other: 2 };

/**
 * How a test wanders.
 * - `alive` keeps out of the sinks, and `moving` also prefers inputs that change the state.
 * - `blind` trusts nothing, since a state may only look like a sink.
 * - `narrow` keeps to a few inputs, which finds counters and queues.
 * - `borrowed` replays the ends of the ways to other states, since a system often repeats a part of itself.
 */
export const STYLES = ["alive", "moving", "blind", "narrow", "borrowed"] as const;
export type Style = (typeof STYLES)[number];

/** Makes tests of a hypothesis: the way to a transition, a random walk, and a sequence that tells where that has led. */
export class TestWords {
  readonly #tree: ObservationTree;
  readonly #hypothesis: Hypothesis;
  readonly #random: Random;
  readonly #firstNew: number;
  readonly #inputs: readonly number[];
  readonly #isSink: readonly boolean[];
  readonly #identifiers: number[][][] = [];

  /** The states from `firstNew` on were not in the hypothesis before, and so have had no tests yet. */
  constructor(tree: ObservationTree, hypothesis: Hypothesis, firstNew: number, random: Random) {
    this.#tree = tree;
    this.#hypothesis = hypothesis;
    this.#random = random;
    this.#firstNew = firstNew;
    const { basis, inputCount } = hypothesis;
    this.#inputs = Array.from({ length: inputCount }, (_, input) => input);
    const largest = Math.min(Math.max(SINK.states, SINK.share * basis.length), SINK.mostStates);
    this.#isSink = basis.map((_, state) => {
      const reached = new Set([state]);
      for (const one of reached)
        if (reached.size <= largest) for (const input of this.#inputs) reached.add(this.#after(one, input));
      return reached.size <= largest && reached.size < basis.length / 2;
    });
  }

  next(style: Style): number[] {
    const { basis } = this.#hypothesis;
    const random = this.#random;
    const first = random(3) === 0 ? this.#firstNew : 0;
    let state = first + random(basis.length - first);
    const word = this.#tree.inputsTo(basis[state]);
    const give = (input: number): void => {
      word.push(input);
      state = this.#after(state, input);
    };
    const few = Array.from({ length: 1 + random(3) }, () => this.#pick(this.#inputs));
    const length = this.#pick(LENGTHS) * (style === "narrow" ? 2 : style === "borrowed" ? 0.3 : 1);
    do {
      if (style === "borrowed") {
        const way = this.#tree.inputsTo(this.#pick(basis));
        [this.#aliveInput(state, false), ...way.slice(random(way.length))].forEach(give);
      } else if (style === "blind" || style === "narrow")
        give(this.#pick(style === "narrow" ? few : this.#inputs));
      else if (random(5) === 0) this.#pick(this.#identifiersOf(state)).forEach(give);
      else give(this.#aliveInput(state, style === "moving" && random(3) > 0));
    } while (
      random(1000) *
        (this.#isSink[state]
          ? Math.min(length, style === "blind" ? IN_SINK.blind : IN_SINK.other)
          : length) >=
      1000
    );
    this.#pick(this.#identifiersOf(state)).forEach(give);
    return word;
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[this.#random(items.length)];
  }

  #after(state: number, input: number): number {
    return this.#hypothesis.next[state * this.#hypothesis.inputCount + input];
  }

  #aliveInput(state: number, moves: boolean): number {
    const alive = this.#inputs.filter((input) => !this.#isSink[this.#after(state, input)]);
    const moving = moves ? alive.filter((input) => this.#after(state, input) !== state) : [];
    return this.#pick(moving.length > 0 ? moving : alive.length > 0 ? alive : this.#inputs);
  }

  /** Sequences that together tell a state from all others. */
  #identifiersOf(state: number): number[][] {
    if (this.#identifiers[state]) return this.#identifiers[state];
    const { basis, output, inputCount } = this.#hypothesis;
    const separates = (inputs: readonly number[], own: number, other: number): boolean => {
      for (const input of inputs) {
        if (output[own * inputCount + input] !== output[other * inputCount + input]) return true;
        own = this.#after(own, input);
        other = this.#after(other, input);
      }
      return false;
    };
    const found: number[][] = [];
    basis.forEach((node, other) => {
      if (other !== state && !found.some((inputs) => separates(inputs, state, other)))
        found.push(certain(this.#tree.witness(basis[state], node)));
    });
    return (this.#identifiers[state] = found.length > 0 ? found : [[]]);
  }
}
