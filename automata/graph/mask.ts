import { Graph, type Workspace } from "./graph.ts";
import { SymbolBuckets } from "./symbol-buckets.ts";

/** What an observer sees of each edge label: a symbol from 0 up to `symbolCount`, or `HIDDEN`. */
export interface Mask {
  /** Left out where the labels are the symbols. */
  readonly symbolOf?: Int32Array;
  readonly symbolCount: number;
}

export function seenAs({ symbolOf }: Mask, label: number): number {
  return symbolOf === undefined ? label : symbolOf[label];
}

/** A graph with the same nodes, whose edges are labelled with symbols, sorted by them, and distinct. */
export function throughMask(source: Graph, mask: Mask, workspace: Workspace): Graph {
  const buckets = new SymbolBuckets(mask.symbolCount);
  const masked: Graph = new Graph(workspace, (node) => {
    source.expand(node);
    for (let edge = source.edgeStart[node]; edge < source.edgeEnd[node]; edge++) {
      buckets.add(seenAs(mask, source.label[edge]), source.target[edge]);
    }
    buckets.drainInto(masked);
  });
  masked.addNode(source.nodeCount - 1);
  return masked;
}
