import type { Graph } from "./graph.ts";

/** Gives a whole number below a count. */
export type Random = (count: number) => number;

/** SplitMix32, so that a seed gives the same choices everywhere. */
export function seededRandom(seed: number): Random {
  let state = seed | 0;
  return (count) => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return Math.floor((((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32) * count);
  };
}

/** Up to `length` random edges from a node. It ends early at a node without edges. */
export function* randomWalk(graph: Graph, start: number, length: number, random: Random): Iterable<number> {
  for (let node = start, taken = 0; taken < length; taken++) {
    const edges = graph.edgesOf(node);
    graph.spend(edges.length);
    if (edges.length === 0) return;
    const edge = edges[random(edges.length)];
    node = graph.target[edge];
    yield edge;
  }
}
