import { IntList } from "../../automata/graph/int-list.ts";
import { SequenceTable } from "../../automata/graph/sequence-table.ts";
import { areEqual, IMPOSSIBLE_VALUE, NO_SYMBOL, type Seen } from "../../automata/model/observation.ts";

/** A log that can be gone through several times. It takes four bytes for each observation. */
export class RecordedLog implements Iterable<Seen> {
  /** Each is a symbol, and then the values. */
  readonly #distinct = new SequenceTable();
  readonly #order = new IntList();

  get length(): number {
    return this.#order.length;
  }

  /** Takes a symbol or `NO_SYMBOL`, with the value of every signal. A sample that changes nothing is no observation. */
  add(symbol: number, values: ArrayLike<number>): void {
    const row = new Int32Array(values.length + 1);
    row[0] = symbol;
    for (let i = 0; i < values.length; i++)
      row[i + 1] = (values[i] | 0) === values[i] ? values[i] : IMPOSSIBLE_VALUE;
    const last = symbol === NO_SYMBOL ? this.last : undefined;
    if (!last || !areEqual(last.values, row.subarray(1)))
      this.#order.push(this.#distinct.idOf(row, row.length));
  }

  get last(): Seen | undefined {
    return this.at(this.length - 1);
  }

  at(place: number): Seen | undefined {
    return place >= 0 && place < this.length ? this.#seen(this.#order.items[place]) : undefined;
  }

  clear(): void {
    this.#order.length = 0;
  }

  *[Symbol.iterator](): Iterator<Seen> {
    for (const id of this.#order.view()) yield this.#seen(id);
  }

  #seen(id: number): Seen {
    const row = this.#distinct.view(id);
    return { symbol: row[0], values: row.subarray(1) };
  }
}
