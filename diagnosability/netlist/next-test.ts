import type { Budget } from "../../automata/budget.ts";
import { seededRandom } from "../../automata/graph/random-walk.ts";
import { mix } from "../../automata/graph/pair-table.ts";
import { addTo } from "../../automata/model/lists.ts";
import { hasFlipFlops, type Netlist, type Session } from "../../automata/model/netlist.ts";
import { Clauses, constant, storedAfter } from "./clauses.ts";
import { Simulator } from "./simulator.ts";
import { withSolver } from "./solver.ts";

/** With flip-flops, no longer test is looked for. */
export const LONGEST_TEST = 32;
/** How many words of 32 random tests are compared, on at most how many diagnoses. */
const SAMPLE = { words: 8, diagnoses: 512 };
/** The effort for proving that a wire is the same under two diagnoses. */
const CONFLICTS_PER_WIRE = 500;

/** The bits of the inputs in each cycle. */
export type Test = readonly (readonly number[])[];

/** A circuit with some stuck faults, as the log has left it. */
interface Suspect {
  readonly faults: readonly number[];
  readonly state: Int32Array;
}

/** Inputs under which two diagnoses give different outputs, with the groups of those that give the same. */
export async function findNextTest(
  netlist: Netlist,
  last: Session,
  diagnoses: readonly (readonly number[])[],
  budget: Budget,
): Promise<{ test: Test; groups: number[][] } | undefined> {
  if (diagnoses.length < 2) return undefined;
  const simulator = new Simulator(netlist, budget);
  const suspects = diagnoses.map((faults): Suspect => {
    if (hasFlipFlops(netlist)) simulator.with(faults, () => simulator.fitting(last, 1));
    return { faults, state: simulator.state.slice() };
  });
  const random = seededRandom(1);
  const length = hasFlipFlops(netlist) ? LONGEST_TEST : 1;
  const words = Array.from({ length: SAMPLE.words }, () =>
    Array.from({ length }, () => Array.from({ length: netlist.inputCount }, () => random(2 ** 32) | 0)),
  );
  const test =
    bestOf(simulator, suspects, words) ??
    (await withSolver(budget, (solver) => solveFor(new Clauses(solver), simulator, suspects, words)));
  if (!test) return undefined;
  const groups = new Map<string, number[]>();
  suspects.forEach((suspect, index) => {
    const seen: number[] = [];
    play(simulator, suspect, test, () =>
      netlist.outputs.forEach((wire) => seen.push(simulator.values[wire] & 1)),
    );
    addTo(groups, seen.join(""), index);
  });
  return { test, groups: [...groups.values()] };
}

/** Runs the inputs of each cycle, which may be words. */
function play(
  simulator: Simulator,
  { faults, state }: Suspect,
  test: Test,
  onCycle: (cycle: number) => void,
): void {
  simulator.state.set(state);
  simulator.with(faults, () =>
    test.forEach((inputs, cycle) => {
      simulator.values.set(inputs);
      simulator.settle();
      onCycle(cycle);
      simulator.tick();
    }),
  );
}

/** The random test that leaves the fewest diagnoses on average, cut where it has told all that it will. */
function bestOf(simulator: Simulator, all: readonly Suspect[], words: readonly Test[]): Test | undefined {
  const { outputs } = simulator.netlist;
  const stride = Math.ceil(all.length / SAMPLE.diagnoses);
  const suspects = all.filter((_, index) => index % stride === 0);
  let best: { alike: number; test?: Test } = { alike: suspects.length ** 2 };
  for (const word of words) {
    // For each cycle and lane: how many suspects have shown each history of outputs.
    const counts = word.map(() => Array.from({ length: 32 }, () => new Map<number, number>()));
    for (const suspect of suspects) {
      const histories = new Int32Array(32);
      play(simulator, suspect, word, (cycle) =>
        counts[cycle].forEach((count, lane) => {
          for (const wire of outputs)
            histories[lane] = mix(histories[lane], 1 + ((simulator.values[wire] >>> lane) & 1));
          count.set(histories[lane], (count.get(histories[lane]) ?? 0) + 1);
        }),
      );
    }
    counts.forEach((lanes, cycle) =>
      lanes.forEach((count, lane) => {
        const alike = [...count.values()].reduce((sum, size) => sum + size ** 2, 0);
        if (alike < best.alike || (alike === best.alike && cycle + 1 < (best.test?.length ?? 0)))
          best = {
            alike,
            test: word.slice(0, cycle + 1).map((inputs) => inputs.map((bits) => (bits >>> lane) & 1)),
          };
      }),
    );
  }
  return best.test;
}

/** A miter of the first suspect with each other. Wires that random tests do not tell apart are proved equal and shared. */
function solveFor(
  clauses: Clauses,
  simulator: Simulator,
  suspects: readonly Suspect[],
  words: readonly Test[],
): Test | undefined {
  const { netlist } = simulator;
  const { solver } = clauses;
  const inputs = words[0].map((cycle) => cycle.map(() => clauses.variable()));
  // The solver gives values only to the variables that it has heard of.
  for (const literal of inputs.flat()) solver.add([literal, -literal]);
  const signaturesOf = (suspect: Suspect): Int32Array[] => {
    const signatures = inputs.map(() => new Int32Array(netlist.names.length));
    for (const word of words)
      play(simulator, suspect, word, (cycle) =>
        simulator.values.forEach(
          (bits, wire) => (signatures[cycle][wire] = mix(signatures[cycle][wire], bits)),
        ),
      );
    return signatures;
  };
  function* unroll(
    { faults, state }: Suspect,
    shared: (cycle: number, wire: number, literal: number) => number,
  ): Iterable<number[]> {
    let stored = Array.from(state.subarray(netlist.inputCount), constant);
    for (const [cycle, literals] of inputs.entries()) {
      const wires = clauses.circuit(netlist, [...literals, ...stored], (wire, sound) => {
        const fault = faults.find((one) => one >> 1 === wire);
        return fault === undefined ? shared(cycle, wire, sound) : constant(fault & 1);
      });
      stored = storedAfter(netlist, wires);
      yield wires;
    }
  }
  const [reference, expected] = [
    [...unroll(suspects[0], (_cycle, _wire, literal) => literal)],
    signaturesOf(suspects[0]),
  ];
  for (const suspect of suspects.slice(1)) {
    const signatures = signaturesOf(suspect);
    const shared = (cycle: number, wire: number, literal: number): number => {
      const other = reference[cycle][wire];
      const mayBeEqual = literal !== other && signatures[cycle][wire] === expected[cycle][wire];
      return mayBeEqual && solver.solve([clauses.xor(literal, other)], CONFLICTS_PER_WIRE) === false
        ? other
        : literal;
    };
    let cycle = 0;
    for (const wires of unroll(suspect, shared)) {
      const differs = clauses.or(
        netlist.outputs.map((wire) => clauses.xor(wires[wire], reference[cycle][wire])),
      );
      cycle++;
      if (differs !== constant(0) && solver.solve([differs]))
        return inputs.slice(0, cycle).map((literals) => literals.map((literal) => +solver.holds(literal)));
    }
  }
  return undefined;
}
