// Random circuits as text and as data, with a simulation that goes gate by gate.
const FUNCTIONS = {
  AND: (bits) => bits.every(Boolean),
  NAND: (bits) => !bits.every(Boolean),
  OR: (bits) => bits.some(Boolean),
  NOR: (bits) => !bits.some(Boolean),
  XOR: (bits) => bits.filter(Boolean).length % 2 === 1,
  XNOR: (bits) => bits.filter(Boolean).length % 2 === 0,
  NOT: ([bit]) => !bit,
  BUFF: ([bit]) => !!bit,
};

export const bitsOf = (count) =>
  Array.from({ length: 2 ** count }, (_, number) =>
    Array.from({ length: count }, (_, i) => (number >> i) & 1),
  );

export function randomCircuit(random, flipFlopCount, gateCount = 1 + random.below(9)) {
  const inputs = random.list(1, 4, (i) => `${i + 1}`);
  const flipFlops = Array.from({ length: flipFlopCount }, (_, i) => `q${i}`);
  const wires = [...inputs, ...flipFlops];
  const drivers = {};
  for (let i = 0; i < gateCount; i++) {
    const kind = random.pick(Object.keys(FUNCTIONS));
    const recent = () => random.pick(random.chance(0.5) ? wires.slice(-3) : wires);
    drivers[`g${i}`] = {
      kind,
      operands: kind === "NOT" || kind === "BUFF" ? [recent()] : random.list(2, 3, recent),
    };
    wires.push(`g${i}`);
  }
  for (const name of flipFlops) drivers[name] = { kind: "DFF", operands: [random.pick(wires)] };
  const parts = Object.keys(drivers);
  const outputs = [...new Set([wires.at(-1), ...random.list(0, 4, () => random.pick(parts))])];
  const gates = parts.map((name) => `${name} = ${drivers[name].kind}(${drivers[name].operands.join(", ")})`);
  const text = [
    ...inputs.map((name) => `INPUT(${name})`),
    ...outputs.map((name) => `OUTPUT(${name})`),
    ...(random.chance(0.5) ? gates : gates.toReversed()),
  ].join("\n");

  /** `forced` has the values of the faulty parts. */
  const cycle = (bits, state, forced) => {
    const known = {
      ...Object.fromEntries(inputs.map((name, i) => [name, bits[i]])),
      ...Object.fromEntries(flipFlops.map((name, i) => [name, state[i]])),
      ...forced,
    };
    const valueOf = (name) =>
      (known[name] ??= +FUNCTIONS[drivers[name].kind](drivers[name].operands.map(valueOf)));
    return { seen: outputs.map(valueOf), state: flipFlops.map((name) => valueOf(drivers[name].operands[0])) };
  };
  return { text, inputs, outputs, parts, cycle, start: flipFlops.map(() => 0) };
}

export const forcedBy = (faults) =>
  Object.fromEntries(faults.map((fault) => [fault.slice(0, -2), +fault.at(-1)]));

/** The states that a log can leave a circuit in, where each row has any of some ways to force wires. */
export function statesAfter(circuit, log, ways) {
  let states = [circuit.start];
  for (const row of log) {
    if (row === "reset") {
      states = states.length > 0 ? [circuit.start] : [];
      continue;
    }
    const steps = states.flatMap((state) =>
      ways.map((forced) =>
        circuit.cycle(
          circuit.inputs.map((name) => row[name]),
          state,
          forced,
        ),
      ),
    );
    const fitting = steps.filter(({ seen }) =>
      circuit.outputs.every((name, i) => row[name] === "x" || row[name] === seen[i]),
    );
    states = [...new Map(fitting.map(({ state }) => [state.join(), state])).values()];
  }
  return states;
}

export function diagnosesByBruteForce(circuit, log, kind, maxFaults) {
  const subsets = (items, size) =>
    size === 0
      ? [[]]
      : items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
  for (let size = 0; size <= maxFaults; size++) {
    const found = subsets(circuit.parts, size).flatMap((parts) => {
      const each = bitsOf(size).map((bits) => parts.map((name, i) => `${name}/${bits[i]}`));
      if (kind === "any") return statesAfter(circuit, log, each.map(forcedBy)).length > 0 ? [parts] : [];
      return each.filter((faults) => statesAfter(circuit, log, [forcedBy(faults)]).length > 0);
    });
    if (found.length > 0) return found;
  }
  return [];
}

export function randomRows(circuit, random, kind, most) {
  const broken = [...new Set(random.list(0, 5, () => random.pick(circuit.parts)))];
  const values = () => Object.fromEntries(broken.map((name) => [name, random.below(2)]));
  const stuck = values();
  let state = circuit.start;
  return random.list(1, most, (index) => {
    if (index > 0 && random.chance(1 / most)) {
      state = circuit.start;
      return "reset";
    }
    const bits = circuit.inputs.map(() => random.below(2));
    const step = circuit.cycle(bits, state, kind === "stuck" ? stuck : values());
    state = step.state;
    return Object.fromEntries([
      ...circuit.inputs.map((name, i) => [name, bits[i]]),
      ...circuit.outputs.map((name, i) => [name, random.chance(0.1) ? "x" : step.seen[i]]),
    ]);
  });
}
