import { UNASKED, type ObservationTree } from "./observation-tree.ts";

/** How many nodes are looked at, how far ahead, and for how much work. */
const LOOK = { nodes: 48, depth: 4, work: 6000 };
/** What is learned a step later is worth this share. */
const DISCOUNT = 0.7;

/**
 * The first input of an adaptive distinguishing sequence for some nodes: the one after which the most of them can be
 * expected to be ruled out. It gives -1 if nothing near tells any two apart.
 */
export function bestInput(tree: ObservationTree, all: readonly number[]): number {
  const stride = Math.ceil(all.length / LOOK.nodes);
  const sample = stride > 1 ? all.filter((_, index) => index % stride === 0) : all;
  let work = 0;
  const best = (nodes: readonly number[], depth: number): { input: number; reward: number } => {
    const found = { input: -1, reward: 0 };
    for (let input = 0; input < tree.inputCount; input++) {
      const children: number[] = [];
      for (const node of nodes) {
        const child = tree.child(node, input);
        if (child !== UNASKED) children.push(child);
      }
      work += nodes.length;
      if (children.length < 2) continue;
      let reward = 0;
      for (let rest = children; rest.length > 0;) {
        const output = tree.output(rest[0]);
        const alike = rest.filter((child) => tree.output(child) === output);
        rest = alike.length === rest.length ? [] : rest.filter((child) => tree.output(child) !== output);
        const later = alike.length > 1 && depth > 1 ? DISCOUNT * best(alike, depth - 1).reward : 0;
        reward += (alike.length / children.length) * (children.length - alike.length + later);
      }
      if (reward > found.reward) [found.input, found.reward] = [input, reward];
    }
    return found;
  };
  let { input } = best(sample, 1);
  for (let depth = 2; depth <= LOOK.depth && work * tree.inputCount < LOOK.work; depth++)
    ({ input } = best(sample, depth));
  return input;
}
