import type { Graph } from "./graph.ts";
import { grown, IntList } from "./int-list.ts";

/** The edges of a shortest path from a node that ends with a goal edge, by breadth-first search. */
export function shortestPath(
  graph: Graph,
  start: number,
  isGoal: (edge: number) => boolean,
  mayTake: (edge: number) => boolean = () => true,
): number[] | undefined {
  const queue = new IntList();
  const cameFrom = new IntList();
  const cameBy = new IntList();
  let seen: Int32Array = new Int32Array((start >> 5) + 1);
  const reach = (node: number, from: number, by: number): void => {
    if (node >> 5 >= seen.length) seen = grown(seen, (node >> 5) + 1);
    if (seen[node >> 5] & (1 << node)) return;
    seen[node >> 5] |= 1 << node;
    queue.push(node);
    cameFrom.push(from);
    cameBy.push(by);
  };
  reach(start, -1, -1);
  for (let at = 0; at < queue.length; at++) {
    const node = queue.items[at];
    graph.expand(node);
    graph.spend(1);
    for (let edge = graph.edgeStart[node]; edge < graph.edgeEnd[node]; edge++) {
      if (!mayTake(edge)) continue;
      if (isGoal(edge)) {
        const path = [edge];
        for (let back = at; back > 0; back = cameFrom.items[back]) path.push(cameBy.items[back]);
        return path.reverse();
      }
      reach(graph.target[edge], at, edge);
    }
  }
  return undefined;
}

/** For a search that cannot fail unless the program is wrong. */
export function certain<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new Error("a search found nothing where an earlier one had");
  return value;
}
