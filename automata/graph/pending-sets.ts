import { IntList } from "./int-list.ts";
import { PairTable } from "./pair-table.ts";

/** An edge that postpones nothing. */
export const NOTHING = 0;
/** An edge that does nothing toward acceptance, even where there are no promises. */
export const EVERYTHING = 1;

/**
 * Generalized Büchi acceptance on edges, turned around: each edge names the set of promises that it postpones,
 * and a cycle is accepting if no promise is postponed by all of its edges. The sets are numbered, so there can be
 * any number of promises.
 */
export class PendingSets {
  readonly #sets: bigint[] = [0n, -1n];
  readonly #ids = new Map<bigint, number>(this.#sets.map((set, id) => [set, id]));
  readonly #pairs = new PairTable();
  readonly #commonOfPair = new IntList();

  idOf(promises: bigint): number {
    let id = this.#ids.get(promises);
    if (id === undefined) this.#ids.set(promises, (id = this.#sets.push(promises) - 1));
    return id;
  }

  promises(id: number): bigint {
    return this.#sets[id];
  }

  /** The promises that both sets postpone. */
  common(a: number, b: number): number {
    if (a === b || a === NOTHING || b === EVERYTHING) return a;
    if (b === NOTHING || a === EVERYTHING) return b;
    const pair = this.#pairs.idOf(a, b);
    if (pair === this.#commonOfPair.length) this.#commonOfPair.push(this.idOf(this.#sets[a] & this.#sets[b]));
    return this.#commonOfPair.items[pair];
  }
}
