// The textbook tableau: a node is a position of the plant with a guess of what each X and Y says there.
// It shares no idea with the product's tableau beyond LTL itself.
import { op } from "./formulas.ts";
import { explore, fairNodes } from "./graphs.ts";

const MOST_BITS = 9;
const not = (a) => op("!", a);
const or = (a, b) => not(op("&", not(a), not(b)));
const delayed = (a, steps) => (steps === 0 ? a : op("X", delayed(a, steps - 1)));

/** The same formula in !, &, X, U, Y and S. */
function toCore(formula) {
  if (typeof formula === "string") return formula;
  const [a, b] = formula.args.map(toCore);
  const { from, to } = formula;
  const eventually = (c) =>
    from === undefined
      ? op("U", "true", c)
      : Array.from({ length: to - from + 1 }, (_, i) => delayed(c, from + i)).reduce(or);
  const xor = () => or(op("&", a, not(b)), op("&", not(a), b));
  const rewrite = {
    "|": () => or(a, b),
    "->": () => or(not(a), b),
    xor,
    "<->": () => not(xor()),
    X: () => delayed(a, from ?? 1),
    F: () => eventually(a),
    G: () => not(eventually(not(a))),
    R: () => not(op("U", not(a), not(b))),
    W: () => not(op("U", not(b), op("&", not(a), not(b)))),
    M: () => op("U", b, op("&", a, b)),
    B: () => not(op("U", not(a), b)),
    O: () => op("S", "true", a),
    H: () => not(op("S", "true", not(a))),
  }[formula.op];
  return rewrite ? rewrite() : op(formula.op, ...[a, b].slice(0, formula.args.length));
}

/** The positions of a model's runs: a state, and the event that led into it. */
export function positionsOf(model) {
  const stepsFrom = (state) =>
    model.steps(state).length > 0 ? model.steps(state) : [{ event: null, state }];
  const starts = model.initial.map((state) => ({ event: null, state }));
  return explore(starts, JSON.stringify, ({ state }) => stepsFrom(state).map((step) => [step]));
}

/** Gives undefined where the formulas have too many temporal operators for brute force. */
export function truthTableau(model, positions, formulas) {
  const parts = [];
  const numbers = new Map();
  let bits = 0;
  const number = (formula) => {
    const part =
      typeof formula === "string" ? { atom: formula } : { op: formula.op, args: formula.args.map(number) };
    const key = JSON.stringify(part);
    if (!numbers.has(key)) {
      if (["X", "U", "Y", "S"].includes(part.op)) part.bit = 1 << bits++;
      numbers.set(key, parts.push(part) - 1);
    }
    return numbers.get(key);
  };
  const tops = formulas.map(toCore).map(number);
  if (bits > MOST_BITS) return undefined;
  const pastBits = parts.reduce(
    (all, part) => (part.op === "Y" || part.op === "S" ? all | part.bit : all),
    0,
  );

  const nodeAt = (position, guess) => {
    const truth = [];
    let carried = 0;
    for (const { atom, op: name, args = [], bit } of parts) {
      const [a, b] = args.map((arg) => truth[arg]);
      const guessed = (guess & bit) !== 0;
      if (atom) truth.push(atom === "true" || (atom !== "false" && model.holds(atom, position.value)));
      else if (!bit) truth.push(name === "!" ? !a : a && b);
      else truth.push(args.length === 1 ? guessed : b || (a && guessed));
      if (bit && (args.length === 1 ? a : truth.at(-1))) carried |= bit;
    }
    const entry = (guess & pastBits) | (carried & ~pastBits);
    const exit = (carried & pastBits) | (guess & ~pastBits);
    return { id: position.id * 2 ** bits + guess, position, truth, entry, exit };
  };
  const byEntry = positions.nodes.map((position) => {
    const groups = new Map();
    for (let guess = 0; guess < 2 ** bits; guess++) {
      const node = nodeAt(position, guess);
      groups.set(node.entry, [...(groups.get(node.entry) ?? []), node]);
    }
    return groups;
  });
  const { starts, nodes } = explore(
    positions.starts.flatMap(({ id }) =>
      [...byEntry[id].values()].flat().filter(({ entry }) => (entry & pastBits) === 0),
    ),
    ({ id }) => id,
    ({ position, exit }) =>
      position.edges.flatMap(({ to }) => (byEntry[to.id].get(exit) ?? []).map((node) => [node])),
  );
  const promises = parts.flatMap((part, i) =>
    part.op === "U" ? [({ value: { truth } }) => !truth[i] || truth[part.args[1]]] : [],
  );
  const fair = fairNodes(
    nodes,
    promises.map((kept) => (edge) => kept(edge.to)),
  );
  for (const node of nodes) node.edges = node.edges.filter(({ to }) => fair.has(to));
  return {
    promises,
    /** The nodes that start the runs on which the formulas have the wanted values. */
    startsWhere: (test) =>
      starts.filter((node) => fair.has(node) && test(...tops.map((top) => node.value.truth[top]))),
  };
}
