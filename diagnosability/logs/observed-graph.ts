import { HIDDEN, ROOT, type Graph } from "../../automata/graph/graph.ts";
import { IntList } from "../../automata/graph/int-list.ts";
import { seenAs, type Mask } from "../../automata/graph/mask.ts";

/** A graph of runs, labelled with the plant's edges, together with what is seen of each of its own edges. */
export class ObservedGraph {
  readonly graph: Graph;
  readonly symbolOf: Int32Array;
  /** Where runs are at position 0. */
  readonly starts: Int32Array;
  readonly #reached = new IntList();
  readonly #marks: Uint8Array;

  constructor(graph: Graph, mask: Mask) {
    this.graph = graph.expandAll();
    this.symbolOf = graph.label.subarray(0, graph.edgeCount).map((edge) => seenAs(mask, edge));
    this.starts = graph.target.slice(graph.edgeStart[ROOT], graph.edgeEnd[ROOT]);
    this.#marks = new Uint8Array(graph.nodeCount);
  }

  /** Adds the nodes that some hidden edges and then one with the symbol lead to. */
  follow(nodes: Int32Array, symbol: number, into: IntList): void {
    const { edgeStart, edgeEnd, target } = this.graph;
    const { symbolOf } = this;
    const [reached, marks] = [this.#reached, this.#marks];
    const [BEFORE, AFTER] = [1, 2];
    reached.length = 0;
    for (let i = 0; i < nodes.length; i++) {
      marks[nodes[i]] = BEFORE;
      reached.push(nodes[i]);
    }
    for (let i = 0; i < reached.length; i++) {
      for (let edge = edgeStart[reached.items[i]], end = edgeEnd[reached.items[i]]; edge < end; edge++) {
        const mark = symbolOf[edge] === symbol ? AFTER : symbolOf[edge] === HIDDEN ? BEFORE : 0;
        if ((marks[target[edge]] & mark) === mark) continue;
        marks[target[edge]] |= mark;
        (mark === AFTER ? into : reached).push(target[edge]);
      }
    }
    for (let i = 0; i < reached.length; i++) marks[reached.items[i]] = 0;
    for (let i = 0; i < into.length; i++) marks[into.items[i]] = 0;
    this.graph.spend(reached.length);
  }

  /** The symbols that can come next from some nodes, in order. */
  nextSymbols(nodes: Iterable<number>, mayTake: (edge: number) => boolean = () => true): number[] {
    const reached = new Set(nodes);
    const symbols = new Set<number>();
    for (const node of reached) {
      for (const edge of this.graph.edgesOf(node).filter(mayTake)) {
        if (this.symbolOf[edge] === HIDDEN) reached.add(this.graph.target[edge]);
        else symbols.add(this.symbolOf[edge]);
      }
    }
    return [...symbols].sort((a, b) => a - b);
  }
}
