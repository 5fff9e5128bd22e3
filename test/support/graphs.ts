/** Every node reachable from some roots, as a map from its key to `{ value, edges: [{ to, label }] }`. */
export function explore(roots, keyOf, edgesOf) {
  const nodes = new Map();
  const nodeOf = (value) => {
    const key = keyOf(value);
    if (!nodes.has(key)) nodes.set(key, { value, id: nodes.size, edges: [] });
    return nodes.get(key);
  };
  const starts = roots.map(nodeOf);
  for (const node of nodes.values())
    node.edges = edgesOf(node.value).map(([value, label]) => ({ to: nodeOf(value), label }));
  return { starts, nodes: [...nodes.values()] };
}

/** The nodes with an infinite path that meets every test again and again, by the fixpoint of Emerson and Lei. */
export function fairNodes(nodes, tests) {
  const into = new Map(nodes.map((node) => [node, []]));
  for (const node of nodes) for (const edge of node.edges) into.get(edge.to).push(node);
  let fair = new Set(nodes);
  for (let before = Infinity; fair.size < before;) {
    before = fair.size;
    for (const test of [() => true, ...tests]) {
      const reaching = new Set(
        [...fair].filter((node) => node.edges.some((edge) => fair.has(edge.to) && test(edge))),
      );
      for (const node of reaching) for (const from of into.get(node)) if (fair.has(from)) reaching.add(from);
      fair = reaching;
    }
  }
  return fair;
}
