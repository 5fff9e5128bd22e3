import { Graph, HIDDEN, ROOT, type Workspace } from "./graph.ts";
import { IntList } from "./int-list.ts";
import { seenAs, type Mask } from "./mask.ts";
import { SequenceTable } from "./sequence-table.ts";
import { SymbolBuckets } from "./symbol-buckets.ts";

export interface SubsetGraph {
  /** Its edges are labelled with symbols and sorted by them. There is no node for the empty set. */
  readonly graph: Graph;
  /** For each node, where the source can be just after the last symbol, before any further hidden edge. */
  readonly subsets: SequenceTable;
}

/** The subset construction of Rabin and Scott, on demand, of a fully expanded graph seen through a mask. */
export function determinise(
  source: Graph,
  mask: Mask,
  workspace: Workspace,
  start: Int32Array = Int32Array.of(ROOT),
): SubsetGraph {
  const { edgeStart, edgeEnd, target, label } = source;
  const subsets = new SequenceTable();
  subsets.idOf(start, start.length);
  const buckets = new SymbolBuckets(mask.symbolCount);
  const closure = new IntList();
  const closedFor = new Int32Array(source.nodeCount).fill(-1);

  const addEdge = (symbol: number, targets: IntList): void => {
    graph.addEdge(subsets.idOf(targets.items, targets.length), symbol);
  };
  const graph: Graph = new Graph(workspace, (subset) => {
    workspace.budget.hold(workspace.stage, subsets.size - 1, subsets.itemCount);
    for (let i = subsets.start[subset]; i < subsets.start[subset + 1]; i++) {
      closedFor[subsets.items[i]] = subset;
      closure.push(subsets.items[i]);
    }
    let work = 0;
    while (closure.length > 0) {
      const node = closure.pop();
      work += edgeEnd[node] - edgeStart[node];
      for (let edge = edgeStart[node]; edge < edgeEnd[node]; edge++) {
        const symbol = seenAs(mask, label[edge]);
        if (symbol !== HIDDEN) buckets.add(symbol, target[edge]);
        else if (closedFor[target[edge]] !== subset) {
          closedFor[target[edge]] = subset;
          closure.push(target[edge]);
        }
      }
    }
    buckets.drain(addEdge);
    workspace.budget.owe(work);
  });
  return { graph, subsets };
}

/** For a fully expanded graph whose edges are sorted by label. */
export function isDeterministic({ nodeCount, edgeStart, edgeEnd, label }: Graph): boolean {
  for (let node = 0; node < nodeCount; node++) {
    for (let edge = edgeStart[node] + 1; edge < edgeEnd[node]; edge++) {
      if (label[edge] === label[edge - 1]) return false;
    }
  }
  return true;
}
