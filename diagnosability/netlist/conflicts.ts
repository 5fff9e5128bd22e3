import { AND, OR, UNSEEN, type Vector } from "../../automata/model/netlist.ts";
import type { Simulator } from "./simulator.ts";

/**
 * For each wrong output of a row, the gates of which one must give the other value to put it right, found by tracing
 * back through the operands that decide each gate. It ends at the gates that are `fixed`. The circuit has no flip-flops.
 */
export function conflictsOf(simulator: Simulator, row: Vector, fixed: readonly number[] = []): number[][] {
  const { netlist, values } = simulator;
  const { inputCount, outputs, kinds, start, operands } = netlist;
  simulator.apply(row);
  const wrong = outputs.filter(
    (wire, i) => row[inputCount + i] !== UNSEEN && -row[inputCount + i] !== values[wire],
  );
  return wrong.map((output) => {
    const marks = new Uint8Array(output + 1);
    const gates: number[] = [];
    marks[output] = 1;
    for (let wire = output; wire >= inputCount; wire--) {
      if (!marks[wire] || fixed.includes(wire)) continue;
      gates.push(wire);
      const decisive = kinds[wire] === AND ? 0 : kinds[wire] === OR ? -1 : 1;
      let chosen = -1;
      for (let at = start[wire]; at < start[wire + 1]; at++) {
        const operand = operands[at];
        if (
          values[operand] === decisive &&
          (chosen < 0 || operand < inputCount || (marks[operand] && chosen >= inputCount))
        )
          chosen = operand;
      }
      if (chosen >= 0) marks[chosen] = 1;
      else for (let at = start[wire]; at < start[wire + 1]; at++) marks[operands[at]] = 1;
    }
    simulator.budget.owe(output >> 2);
    return gates.reverse();
  });
}
