import { ROOT, type Graph } from "./graph.ts";
import { grown, IntList } from "./int-list.ts";
import { EVERYTHING, NOTHING } from "./pending-sets.ts";

export interface ComponentVisitor {
  /** End the search as soon as it closes an accepting cycle. */
  stopAtAcceptingCycle?: boolean;
  /** Gets each component after all those that it reaches. Its nodes are `nodes[from]` up to `nodes[to]`. */
  onComponent?: (nodes: Int32Array, from: number, to: number, accepting: boolean) => void;
}

/**
 * Strongly connected components, found while the graph is explored, without recursion. This is the path-based
 * search of Couvreur, "On-the-fly verification of linear temporal logic" (FM 1999).
 */
export class ComponentSearch {
  readonly #graph: Graph;
  readonly #visitor: ComponentVisitor;
  /** 0 before a node's visit, then 1 + its place in `#open`, and last -1 - the number of its component. */
  #mark: Int32Array;
  #componentCount = 0;
  readonly #open = new IntList();
  /** For each node on the path: the node and its next edge. */
  readonly #path = new IntList();
  /** For each open component: its first mark, what all its edges postpone, and what the edge into it does. */
  readonly #roots = new IntList();

  constructor(graph: Graph, visitor: ComponentVisitor = {}) {
    this.#graph = graph;
    this.#visitor = visitor;
    this.#mark = new Int32Array(graph.nodeCount);
  }

  /** The number of a node's finished component, or a negative number. */
  componentOf(node: number): number {
    return -1 - this.#mark[node];
  }

  /** Visits what is new from a node. It gives true if it stopped at an accepting cycle, and must not go on then. */
  visit(start: number): boolean {
    const graph = this.#graph;
    const path = this.#path;
    this.#makeRoom();
    if (this.#mark[start] === 0) this.#enter(start, EVERYTHING);
    while (path.length > 0) {
      const node = path.items[path.length - 2];
      const { target } = graph;
      const marks = this.#mark;
      const end = graph.edgeEnd[node];
      let edge = path.last;
      for (; edge < end; edge++) {
        const mark = marks[target[edge]];
        if (mark === 0) break;
        if (mark > 0 && this.#merge(mark, graph.pending(edge)) && this.#visitor.stopAtAcceptingCycle)
          return true;
      }
      if (edge < end) {
        path.items[path.length - 1] = edge + 1;
        this.#enter(target[edge], graph.pending(edge));
      } else this.#leave(node);
    }
    return false;
  }

  #makeRoom(): void {
    if (this.#graph.nodeCount > this.#mark.length) this.#mark = grown(this.#mark, this.#graph.nodeCount);
  }

  #enter(node: number, pending: number): void {
    this.#graph.expand(node);
    this.#graph.spend(1);
    this.#makeRoom();
    this.#open.push(node);
    this.#mark[node] = this.#open.length;
    this.#path.push(node);
    this.#path.push(this.#graph.edgeStart[node]);
    this.#roots.push(this.#open.length);
    this.#roots.push(EVERYTHING);
    this.#roots.push(pending);
  }

  /** Joins the components on a cycle, and tells whether the result is accepting. */
  #merge(mark: number, pending: number): boolean {
    const sets = this.#graph.pendingSets;
    const roots = this.#roots.items;
    let top = this.#roots.length - 3;
    for (; roots[top] > mark; top -= 3)
      pending = sets.common(pending, sets.common(roots[top + 1], roots[top + 2]));
    this.#roots.length = top + 3;
    roots[top + 1] = sets.common(roots[top + 1], pending);
    return roots[top + 1] === NOTHING;
  }

  #leave(node: number): void {
    this.#path.length -= 2;
    const roots = this.#roots;
    if (roots.items[roots.length - 3] !== this.#mark[node]) return;
    roots.length -= 3;
    const open = this.#open;
    const from = this.#mark[node] - 1;
    setAll(this.#mark, open.items, from, open.length, -1 - this.#componentCount++);
    this.#visitor.onComponent?.(open.items, from, open.length, roots.items[roots.length + 1] === NOTHING);
    open.length = from;
  }
}

/** A function of its own, since V8 optimises a long loop before the code after it has run, and then backs out. */
function setAll(
  values: Int32Array | Uint8Array,
  nodes: Int32Array,
  from: number,
  to: number,
  value: number,
): void {
  for (let i = from; i < to; i++) values[nodes[i]] = value;
}

export const DEAD = 0;
export const BEFORE_CYCLE = 1;
export const ON_CYCLE = 2;

/** Tells of each node whether it is on an accepting cycle, only leads to one, or neither. */
export function findLiveness(graph: Graph): { liveness: Uint8Array; components: ComponentSearch } {
  const { edgeStart, edgeEnd, target } = graph.expandAll();
  const liveness = new Uint8Array(graph.nodeCount);
  const leadsOn = (nodes: Int32Array, from: number, to: number): boolean => {
    for (let i = from; i < to; i++) {
      for (let edge = edgeStart[nodes[i]]; edge < edgeEnd[nodes[i]]; edge++) {
        if (liveness[target[edge]] !== DEAD) return true;
      }
    }
    return false;
  };
  const components = new ComponentSearch(graph, {
    onComponent(nodes, from, to, accepting): void {
      const value = accepting ? ON_CYCLE : leadsOn(nodes, from, to) ? BEFORE_CYCLE : DEAD;
      setAll(liveness, nodes, from, to, value);
    },
  });
  components.visit(ROOT);
  return { liveness, components };
}
