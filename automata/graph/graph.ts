import type { Budget, Stage } from "../budget.ts";
import { grown } from "./int-list.ts";
import { NOTHING, PendingSets } from "./pending-sets.ts";

/** Every graph starts at this node. */
export const ROOT = 0;
/** The symbol of a step that the observer does not see. */
export const HIDDEN = -1;

/** Where a graph's work and size are counted. */
export interface Workspace {
  readonly budget: Budget;
  readonly stage: Stage;
}

/**
 * A graph in typed arrays whose edges are worked out when a search first asks for them.
 * After `expand(node)`, the node's edges are those from `edgeStart[node]` up to `edgeEnd[node]`.
 * Expanding can replace the arrays, so read them anew afterwards.
 */
export class Graph {
  nodeCount = 1;
  edgeCount = 0;
  edgeStart: Int32Array = new Int32Array(16);
  edgeEnd: Int32Array = new Int32Array(16);
  target: Int32Array = new Int32Array(16);
  label: Int32Array = new Int32Array(16);
  readonly pendingSets: PendingSets;
  readonly workspace: Workspace;
  /** It ends after the last edge that postpones something, so most graphs pay nothing for it. */
  #pending: Int32Array = new Int32Array(0);
  /** A bit for each node. */
  #isExpanded: Int32Array = new Int32Array(1);
  #addEdgesOf: (node: number) => void;

  /** `addEdgesOf` calls `addEdge` for each edge of a node. It numbers new nodes without gaps. */
  constructor(workspace: Workspace, addEdgesOf: (node: number) => void, pendingSets = new PendingSets()) {
    this.workspace = workspace;
    this.#addEdgesOf = addEdgesOf;
    this.pendingSets = pendingSets;
  }

  expand(node: number): void {
    if (this.#isExpanded[node >> 5] & (1 << node)) return;
    // A graph that outgrew the limit in the middle of a node must not be continued.
    this.#checkSize();
    const start = this.edgeCount;
    this.#addEdgesOf(node);
    this.edgeStart[node] = start;
    this.edgeEnd[node] = this.edgeCount;
    this.#isExpanded[node >> 5] |= 1 << node;
    this.spend(this.edgeCount - start + 1);
    this.#checkSize();
  }

  #checkSize(): void {
    this.workspace.budget.hold(this.workspace.stage, this.nodeCount - 1, this.edgeCount);
  }

  /** Expands every node, in breadth-first order if none was expanded before. */
  expandAll(): this {
    for (let node = 0; node < this.nodeCount; node++) this.expand(node);
    return this.freeze();
  }

  /** Stops the graph from growing: a node that is not expanded by now has no edges. */
  freeze(): this {
    this.#addEdgesOf = addNoEdges;
    return this;
  }

  spend(work: number): void {
    this.workspace.budget.spend(work, this.workspace.stage, this.nodeCount - 1);
  }

  addNode(node: number): void {
    if (node < this.nodeCount) return;
    this.nodeCount = node + 1;
    if (node < this.edgeEnd.length) return;
    this.edgeStart = grown(this.edgeStart, node + 1);
    this.edgeEnd = grown(this.edgeEnd, node + 1);
    this.#isExpanded = grown(this.#isExpanded, (this.edgeEnd.length >> 5) + 1);
  }

  addEdge(target: number, label: number, pending: number = NOTHING): void {
    const edge = this.edgeCount++;
    if (edge === this.target.length) {
      this.#checkSize();
      this.target = grown(this.target);
      this.label = grown(this.label);
    }
    this.target[edge] = target;
    this.label[edge] = label;
    this.addNode(target);
    if (pending === NOTHING) return;
    if (edge >= this.#pending.length) this.#pending = grown(this.#pending, this.target.length);
    this.#pending[edge] = pending;
  }

  /** The promises that an edge postpones, as a number of `pendingSets`. */
  pending(edge: number): number {
    return edge < this.#pending.length ? this.#pending[edge] : NOTHING;
  }

  /** A node's edges as a list, for code that is not in a hurry. */
  edgesOf(node: number): number[] {
    this.expand(node);
    return Array.from(
      { length: this.edgeEnd[node] - this.edgeStart[node] },
      (_, i) => this.edgeStart[node] + i,
    );
  }

  hasEdges(node: number): boolean {
    this.expand(node);
    return this.edgeStart[node] < this.edgeEnd[node];
  }

  /** Where edges are sorted by label: the node's first edge whose label is not below the given one. */
  firstEdgeFrom(node: number, label: number): number {
    let low = this.edgeStart[node];
    for (let high = this.edgeEnd[node]; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.label[middle] < label) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Where edges are sorted by label: the target of the node's first edge with that label, or -1. */
  successor(node: number, label: number): number {
    this.expand(node);
    const edge = this.firstEdgeFrom(node, label);
    return edge < this.edgeEnd[node] && this.label[edge] === label ? this.target[edge] : -1;
  }

  /** Removes the edges into the nodes whose entry in `keep` is 0. The other edges are numbered anew. */
  keepEdgesInto(keep: Uint8Array): void {
    const { edgeStart, edgeEnd, target, label } = this;
    const pending = this.#pending;
    for (let node = 0; node < this.nodeCount; node++) {
      let kept = edgeStart[node];
      for (let edge = kept; edge < edgeEnd[node]; edge++) {
        if (keep[target[edge]] === 0) continue;
        target[kept] = target[edge];
        label[kept] = label[edge];
        if (kept < pending.length) pending[kept] = this.pending(edge);
        kept++;
      }
      edgeEnd[node] = kept;
    }
  }
}

function addNoEdges(): void {
  // A frozen graph lets go of the tables that built it.
}
