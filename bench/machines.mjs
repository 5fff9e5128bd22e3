// Mealy machines to learn from, as `{ initial, transitions }`, and whether a learned one is right.

export function rowsOf({ transitions }) {
  const rows = [];
  for (const transition of transitions)
    (rows[transition.from] ??= new Map()).set(transition.input, transition);
  return rows;
}

/** A system that plays a machine, and counts its resets and steps in `cost`. */
export function systemOf(machine) {
  const rows = rowsOf(machine);
  let state = machine.initial;
  return {
    inputs: [...rows[state].keys()],
    cost: 0,
    reset() {
      this.cost++;
      state = machine.initial;
    },
    step(input) {
      this.cost++;
      const { output, to } = rows[state].get(input);
      state = to;
      return output;
    },
  };
}

export function areEquivalent(first, second) {
  const [left, right] = [first, second].map(rowsOf);
  const pairs = new Map([["", [first.initial, second.initial]]]);
  for (const [one, other] of pairs.values())
    for (const [input, { output, to }] of left[one]) {
      const twin = right[other]?.get(input);
      if (twin?.output !== output) return false;
      pairs.set(`${to} ${twin.to}`, [to, twin.to]);
    }
  return true;
}

/** `pick` chooses from a list. */
export function randomMealy(pick, states, inputs, outputs) {
  const upTo = (length) => Array.from({ length }, (_, i) => i);
  const [targets, answers] = [upTo(states), upTo(outputs)];
  const transitions = targets.flatMap((from) =>
    upTo(inputs).map((input) => ({
      from,
      input: `i${input}`,
      output: `o${pick(answers)}`,
      to: pick(targets),
    })),
  );
  return { initial: 0, transitions };
}
