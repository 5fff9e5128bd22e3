import type { Graph } from "./graph.ts";
import { IntList } from "./int-list.ts";

/** Groups the targets of edges by symbol, without allocating. Symbols start at -1. */
export class SymbolBuckets {
  readonly #latest: Int32Array;
  readonly #symbols = new IntList();
  /** Linked lists: a target, then the place of the entry before it with the same symbol. */
  readonly #entries = new IntList();
  readonly #targets = new IntList();

  constructor(symbolCount: number) {
    this.#latest = new Int32Array(symbolCount + 1).fill(-1);
  }

  add(symbol: number, target: number): void {
    const latest = this.#latest[symbol + 1];
    if (latest < 0) this.#symbols.push(symbol);
    this.#latest[symbol + 1] = this.#entries.length;
    this.#entries.push(target);
    this.#entries.push(latest);
  }

  /** Hands over each symbol with its sorted, distinct targets, in the order of the symbols, and starts anew. */
  drain(take: (symbol: number, targets: IntList) => void): void {
    const symbols = this.#symbols;
    const targets = this.#targets;
    const entries = this.#entries.items;
    symbols.makeSet();
    for (let i = 0; i < symbols.length; i++) {
      const symbol = symbols.items[i];
      targets.length = 0;
      for (let at = this.#latest[symbol + 1]; at >= 0; at = entries[at + 1]) targets.push(entries[at]);
      this.#latest[symbol + 1] = -1;
      targets.makeSet();
      take(symbol, targets);
    }
    symbols.length = this.#entries.length = 0;
  }

  /** Drains into edges of the node that a graph is expanding. */
  drainInto(graph: Graph): void {
    this.drain((symbol, targets) => {
      for (let i = 0; i < targets.length; i++) graph.addEdge(targets.items[i], symbol);
    });
  }
}
