// Circuits of any size, and their logs.

/** An array multiplier. With `accumulates`, its outputs are a register to which each cycle adds the product, without carries. */
export function multiplier(width, accumulates = false) {
  const gates = [];
  const gate = (kind, ...operands) => `g${gates.push({ name: `g${gates.length}`, kind, operands }) - 1}`;
  const [a, b] = ["a", "b"].map((name) => Array.from({ length: width }, (_, i) => name + i));
  const columns = Array.from({ length: 2 * width + 1 }, () => []);
  a.forEach((x, i) => b.forEach((y, j) => columns[i + j].push(gate("AND", x, y))));
  for (let place = 0; place < 2 * width; place++) {
    while (columns[place].length > 1) {
      const [x, y, z] = columns[place].splice(0, 3);
      const [half, carry] = [gate("XOR", x, y), gate("AND", x, y)];
      columns[place].push(z ? gate("XOR", half, z) : half);
      columns[place + 1].push(z ? gate("OR", carry, gate("AND", half, z)) : carry);
    }
  }
  const product = columns.slice(0, 2 * width).map(([bit]) => bit);
  const registers = accumulates
    ? product.map((bit, i) => ({
        name: `q${i}`,
        kind: "DFF",
        operands: [gate("XOR", bit, `q${(i + 1) % product.length}`)],
      }))
    : [];
  return {
    inputs: [...a, ...b],
    outputs: accumulates ? registers.map(({ name }) => name) : product,
    gates,
    registers,
  };
}

export function toBench({ inputs, outputs, gates, registers }) {
  return [
    ...inputs.map((name) => `INPUT(${name})`),
    ...outputs.map((name) => `OUTPUT(${name})`),
    ...[...registers, ...gates].map(
      ({ name, kind, operands }) => `${name} = ${kind}(${operands.join(", ")})`,
    ),
  ].join("\n");
}

const FUNCTIONS = { AND: (x, y) => x & y, OR: (x, y) => x | y, XOR: (x, y) => x ^ y };

/** `faulty` gives what a gate puts out, from its name and its sound value. */
export function logOf({ inputs, outputs, gates, registers }, rows, pick, faulty) {
  const values = new Map(registers.map(({ name }) => [name, 0]));
  const lines = Array.from({ length: rows }, () => {
    for (const name of inputs) values.set(name, pick([0, 1]));
    for (const { name, kind, operands } of gates)
      values.set(name, faulty(name, FUNCTIONS[kind](values.get(operands[0]), values.get(operands[1]))));
    const line = [...inputs, ...outputs].map((name) => values.get(name)).join();
    for (const { name, operands } of registers) values.set(name, values.get(operands[0]));
    return line;
  });
  return [[...inputs, ...outputs].join(), ...lines].join("\n");
}
