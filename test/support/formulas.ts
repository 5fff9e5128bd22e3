// Formulas as plain trees: an atom's text, or { op, args, from, to }. Nothing here uses the product's code.

const PAST = ["Y", "O", "H", "S"];
const BOOLEAN = ["!", "&", "|", "->", "<->", "xor", "&", "|"];
const FUTURE = ["X", "F", "G", "F", "G", "U", "R", "W", "M", "B", "X[]", "F[]", "G[]"];
const UNARY = ["!", "X", "F", "G", "Y", "O", "H", "X[]", "F[]", "G[]"];

export const op = (name, ...args) => ({ op: name, args });

export function randomFormula(random, atoms, depth, allowsFuture = true) {
  if (depth === 0 || random.chance(0.12))
    return random.chance(0.04) ? random.pick(["true", "false"]) : random.pick(atoms);
  const name = random.pick(
    random.chance(0.12) ? PAST : allowsFuture && random.chance(0.6) ? FUTURE : BOOLEAN,
  );
  const operand = () => randomFormula(random, atoms, depth - 1, allowsFuture && !PAST.includes(name));
  const args = UNARY.includes(name) ? [operand()] : [operand(), operand()];
  if (!name.endsWith("[]")) return { op: name, args };
  const from = random.below(3);
  return { op: name[0], args, from, to: name === "X[]" ? from : from + random.below(3) };
}

export function showFormula(formula) {
  if (typeof formula === "string") return formula;
  const [a, b] = formula.args.map((arg) => `(${showFormula(arg)})`);
  if (b) return `${a} ${formula.op} ${b}`;
  if (formula.from === undefined) return `${formula.op} ${a}`;
  return `${formula.op}[${formula.op === "X" ? formula.from : `${formula.from}..${formula.to}`}] ${a}`;
}

function pastDepth(formula) {
  return typeof formula === "string"
    ? 0
    : Math.max(...formula.args.map(pastDepth)) + +PAST.includes(formula.op);
}

/** Evaluates a formula directly on the word `prefix loop loop ...`, whose letters are functions of an atom. */
export function holdsOnLasso(formula, prefix, loop) {
  // After one lap for each nested past operator, every subformula repeats with the loop.
  const word = [...prefix, ...Array.from({ length: pastDepth(formula) + 2 }, () => loop).flat()];
  const after = (i, steps) => (i + steps < word.length ? i + steps : after(i - loop.length, steps));
  const ahead = (i, from = 0, to = word.length) =>
    Array.from({ length: to - from + 1 }, (_, k) => after(i, from + k));
  const behind = (i) => Array.from({ length: i + 1 }, (_, k) => i - k);
  const until = (positions, keep, goal) => {
    const first = positions.find((j) => goal(j) || !keep(j));
    return first === undefined ? "forever" : goal(first);
  };
  const values = (node) => {
    if (typeof node === "string")
      return word.map((letter) => node === "true" || (node !== "false" && letter(node)));
    const [a, b] = node.args.map(values).map((list) => (j) => list[j]);
    const not = (test) => (j) => !test(j);
    const at = {
      "!": (i) => !a(i),
      "&": (i) => a(i) && b(i),
      "|": (i) => a(i) || b(i),
      "->": (i) => !a(i) || b(i),
      "<->": (i) => a(i) === b(i),
      xor: (i) => a(i) !== b(i),
      X: (i) => a(after(i, node.from ?? 1)),
      F: (i) => ahead(i, node.from, node.to).some(a),
      G: (i) => ahead(i, node.from, node.to).every(a),
      U: (i) => until(ahead(i), a, b) === true,
      W: (i) => until(ahead(i), a, b) !== false,
      R: (i) => until(ahead(i), not(a), not(b)) !== true,
      M: (i) => until(ahead(i), b, (j) => a(j) && b(j)) === true,
      B: (i) => until(ahead(i), not(a), b) !== true,
      Y: (i) => i > 0 && a(i - 1),
      O: (i) => behind(i).some(a),
      H: (i) => behind(i).every(a),
      S: (i) => until(behind(i), a, b) === true,
    }[node.op];
    return word.map((_, i) => at(i));
  };
  return values(formula)[0];
}
