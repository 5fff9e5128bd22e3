import { HIDDEN, ROOT } from "../graph/graph.ts";
import { grown } from "../graph/int-list.ts";
import { PairTable } from "../graph/pair-table.ts";
import { SequenceTable } from "../graph/sequence-table.ts";
import { NO_EVENT, symbolsOf } from "../model/model.ts";
import { describeValues, NO_SYMBOL, NO_VALUES, type Observation, type Seen } from "../model/observation.ts";
import type { StateSpace } from "./state-space.ts";

/** The letter of an observation that no step so far has shown. */
export const UNMET = -2;

/** Numbers what an observer sees of steps as letters, in the order in which they are met. */
export class ObservationReader {
  readonly symbols: readonly string[];
  readonly #space: StateSpace;
  readonly #symbolOfEvent: readonly number[];
  readonly #combinations = new SequenceTable();
  /** For each state of the plant: 1 + the number of its signals' values. */
  #combinationOf: Int32Array = new Int32Array(16);
  readonly #letters = new PairTable();
  readonly #byText = new Map<string, number>();

  constructor(space: StateSpace) {
    this.#space = space;
    this.symbols = symbolsOf(space.model);
    const numbers = new Map(this.symbols.map((symbol, index) => [symbol, index]));
    this.#symbolOfEvent = space.model.events.map(({ symbol }) =>
      symbol === null ? NO_SYMBOL : (numbers.get(symbol) ?? NO_SYMBOL),
    );
  }

  get size(): number {
    return this.#letters.size;
  }

  /** The letter of a step, or `HIDDEN`. One from the root is the first reading, which is empty without signals. */
  letterOf(from: number, event: number, to: number): number {
    const symbol = event === NO_EVENT ? NO_SYMBOL : this.#symbolOfEvent[event];
    const combination = this.#combination(to);
    if (symbol === NO_SYMBOL && from !== ROOT && combination === this.#combination(from)) return HIDDEN;
    return this.#letters.idOf(combination, symbol + 1);
  }

  /** The letter of an observation from a log, or `UNMET`. Whatever a log holds, this takes no memory for it. */
  find(symbol: number, values: ArrayLike<number>): number {
    for (let letter = this.#byText.size; letter < this.size; letter++)
      this.#byText.set(`${this.symbolOf(letter)} ${this.seen(letter).values.join()}`, letter);
    return this.#byText.get(`${symbol} ${Array.prototype.join.call(values)}`) ?? UNMET;
  }

  /** Unlike `find`, it gives a letter to an observation that no step has shown yet. */
  letterFor({ symbol, values }: Seen): number {
    return this.#letters.idOf(this.#combinations.idOf(values, values.length), symbol + 1);
  }

  symbolOf(letter: number): number {
    return this.#letters.right[letter] - 1;
  }

  seen(letter: number): Seen {
    return { symbol: this.symbolOf(letter), values: this.#combinations.view(this.#letters.left[letter]) };
  }

  describe(letter: number): Observation {
    const { signals } = this.#space.model;
    const { symbol, values } = this.seen(letter);
    if (signals.length === 0) return this.symbols[symbol];
    return {
      ...(symbol !== NO_SYMBOL && { symbol: this.symbols[symbol] }),
      signals: describeValues(signals, values),
    };
  }

  #combination(state: number): number {
    if (this.#space.model.signals.length === 0) return this.#combinations.idOf(NO_VALUES, 0);
    if (state >= this.#combinationOf.length) this.#combinationOf = grown(this.#combinationOf, state + 1);
    if (this.#combinationOf[state] === 0) {
      const values = this.#space.signalsIn(state);
      this.#combinationOf[state] = 1 + this.#combinations.idOf(values, values.length);
    }
    return this.#combinationOf[state] - 1;
  }
}
