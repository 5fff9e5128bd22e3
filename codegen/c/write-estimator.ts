import { counted } from "../../automata/model/names.ts";
import type { Circuit, EstimatorMachine } from "../../diagnosability/machine.ts";
import { definition, type Part } from "./part.ts";
import type { Storage } from "./storage.ts";
import { setWalker, singleWalker, type Walker } from "./walkers.ts";

export function estimatorPart(storage: Storage, machine: EstimatorMachine): Part {
  const { prefix, self } = storage;
  storage.heading(
    `The estimator, with ${counted(machine.rowOf.length, "state")}. A row has 0 or 1 for each condition, of which the first are the estimates.`,
  );
  const [rowOf, rows] = [
    storage.table("estimator_row_of", machine.rowOf),
    storage.table("estimator_rows", machine.rows, machine.width),
  ];
  const rowAt = (state: string): string => `${rows}[${rowOf}[${state}]]`;
  const walker = machine.circuit
    ? thinnedSet(storage, machine, machine.circuit, rowAt)
    : singleWalker(storage, "estimator", machine);
  const estimates = definition(`bool ${prefix}_estimates(const ${self}, bool *values)`, [
    "int32_t i;",
    "/* State 0 comes before the first reading. */",
    `if (${walker.count} == 0 || ${walker.state("0")} == 0) return false;`,
    `for (i = 0; i < ${prefix.toUpperCase()}_NUM_ESTIMATES; i++) values[i] = ${rowAt(walker.state("0"))}[i] != 0;`,
    "return true;",
  ]);
  return { ...walker, exported: [estimates] };
}

function thinnedSet(
  storage: Storage,
  machine: EstimatorMachine,
  circuit: Circuit,
  rowAt: (state: string) => string,
): Walker {
  const set = setWalker(storage, "estimator", machine);
  const { width } = machine;
  const { count, state, size } = set;
  const gates = storage.table("estimator_gates", circuit.gates, 3);
  const [gateEnd, preferred] = [
    storage.table("estimator_gate_end", circuit.gateEnd),
    storage.table("estimator_preferred", circuit.preferred),
  ];
  const { at: wires } = storage.member("wires", 1, 2 * width + circuit.gates.length / 3);
  const name = `${storage.prefix}_estimator_step`;
  const setWires = (first: string): string =>
    `for (i = 0; i < ${width}; i++) ${wires}[${first}i] = ${rowAt(state("0"))}[i];`;
  const step = definition(
    `static void ${name}(${storage.self}, int32_t letter)`,
    [
      "int32_t i, estimate, gate = 0;",
      `if (${count} == 0) return;`,
      "/* The wires are the conditions now, those at the observation before, and then the gates. */",
      setWires(`${width} + `),
      ...set.close,
      ...set.step,
      `for (estimate = 0; estimate < ${circuit.preferred.length} && ${count} > 1; estimate++) {
  int32_t kept = 0;
  ${setWires("")}
  for (; gate < ${gateEnd}[estimate]; gate++) {
    int inputs = 2 * ${wires}[${gates}[gate][1]] + ${wires}[${gates}[gate][2]];
    ${wires}[${2 * width} + gate] = (uint8_t)((${gates}[gate][0] >> inputs) & 1);
  }
  for (i = 0; i < ${count}; i++) {
    if (${rowAt(state("i"))}[estimate] != ${wires}[${preferred}[estimate]]) continue;
    ${state("kept++")} = ${state("i")};
  }
  if (kept > 0) ${count} = (${size.type})kept;
}`,
    ],
    "After the step, for each estimate in turn, keeps the states that have the preferred value, if any has.",
  );
  return { ...set, helpers: [...set.helpers, step], step: [`${name}(d, letter);`] };
}
