import type { Budget } from "../../automata/budget.ts";
import { addTo } from "../../automata/model/lists.ts";
import { hasFlipFlops, type Netlist, type Session } from "../../automata/model/netlist.ts";
import { lightestHittingSet } from "../sensors/hitting-set.ts";
import { FALSE } from "./clauses.ts";
import { conflictsOf } from "./conflicts.ts";
import { FaultSearch, type FaultKind } from "./fault-search.ts";
import { dominatorsOf, FreeFaults } from "./free-faults.ts";
import { DIAGNOSING, inLanes, Simulator } from "./simulator.ts";
import { withSolver } from "./solver.ts";
import { StuckFaults } from "./stuck-faults.ts";

/** Where simulating every pair of stuck faults would take more evaluations of a gate than this, the solver finds them. */
const MOST_FOR_PAIRS = 1e9;
/** The failing rows whose conflicts the solver is told of, and the work for the least number of gates that hits them. */
const CONFLICTS = { rows: 8, work: 200_000 };

export interface Bounds {
  readonly maxFaults: number;
  /** The search ends once it has more diagnoses than this. */
  readonly limit: number;
}

/** All the smallest sets of stuck faults that fit a log. */
export async function diagnoseStuck(
  netlist: Netlist,
  log: readonly Session[],
  bounds: Bounds,
  budget: Budget,
): Promise<number[][]> {
  const simulator = new Simulator(netlist, budget);
  const { failing, passing } = sortSessions(simulator, log);
  if (failing.length === 0) return [[]];
  const stuck = new StuckFaults(simulator, [...failing, ...passing]);
  const singles = bounds.maxFaults >= 1 ? stuck.completing([]).map((fault) => [fault]) : [];
  if (singles.length > 0 || bounds.maxFaults < 2) return singles;

  const rows = hasFlipFlops(netlist) ? 4 * Math.min(failing[0].length, 16) : 1;
  const simulatesPairs =
    stuck.suspects([]).length * (stuck.all.length / 128) * netlist.names.length * rows <= MOST_FOR_PAIRS;
  const pairs = simulatesPairs ? collect(stuck.pairs(), bounds, budget) : [];
  const least = simulatesPairs ? 3 : 2;
  if (pairs.length > 0 || bounds.maxFaults < least) return pairs;

  const kind: FaultKind = {
    suspects: stuck.all,
    actual: (clauses, chosen, wire, sound) =>
      clauses.or([clauses.and([sound, -(chosen.get(2 * wire) ?? FALSE)]), chosen.get(2 * wire + 1) ?? FALSE]),
    misfit: (faults) => stuck.misfit(faults),
  };
  const conflicts = conflictsIn(simulator, failing, (wire) => 2 * wire + 1 + simulator.values[wire]);
  return search(netlist, kind, conflicts, least, bounds, budget, function* (first, solver) {
    // One pass finds every way to replace one fault of a diagnosis, which is far quicker than asking the solver.
    const open = [first];
    for (const diagnosis of open) {
      for (const rest of diagnosis.map((_, place) => diagnosis.toSpliced(place, 1))) {
        if (!solver.forbid(rest)) continue;
        for (const fault of stuck.completing(rest)) {
          const found = [...rest, fault].sort((a, b) => a - b);
          open.push(found);
          yield found;
        }
      }
    }
  });
}

/** All the smallest sets of gates that fit a log if they may give any value. Dominators come first (Siddiqi and Huang, 2007). */
export async function diagnoseFree(
  netlist: Netlist,
  log: readonly Session[],
  bounds: Bounds,
  budget: Budget,
): Promise<number[][]> {
  const simulator = new Simulator(netlist, budget);
  // A faulty gate may also do what a sound one does, so it fits whatever that fits.
  const { failing } = sortSessions(simulator, log);
  if (failing.length === 0) return [[]];
  const free = new FreeFaults(netlist, failing, budget);
  const dominators = dominatorsOf(netlist);
  const behind = new Map<number, number[]>();
  dominators.forEach((top, wire) => top >= 0 && addTo(behind, top, wire));
  const kind: FaultKind = {
    suspects: [...behind.keys()],
    actual(clauses, chosen, wire, sound): number {
      const isFaulty = chosen.get(wire);
      if (isFaulty === undefined) return sound;
      const value = clauses.variable();
      for (const sign of [1, -1]) clauses.solver.add([isFaulty, sign * sound, -sign * value]);
      return value;
    },
    misfit: (gates) => free.misfit(gates),
  };
  const conflicts = conflictsIn(simulator, failing, (wire) => dominators[wire]);
  function* singles(): Iterable<number[]> {
    const suspects = conflicts.reduce(
      (some, conflict) => some.filter((top) => conflict.includes(top)),
      [...behind.keys()],
    );
    for (const top of suspects) if (!free.misfit([top])) yield* free.expand([top], behind);
  }
  const found = bounds.maxFaults >= 1 ? collect(singles(), bounds, budget) : [];
  if (found.length > 0 || bounds.maxFaults < 2) return found;
  return search(netlist, kind, conflicts, 2, bounds, budget, (tops, solver) => {
    solver.forbid(tops);
    return free.expand(tops, behind);
  });
}

/** Without flip-flops each distinct row is a session of its own. */
function sortSessions(
  simulator: Simulator,
  log: readonly Session[],
): { failing: Session[]; passing: Session[] } {
  const sessions = hasFlipFlops(simulator.netlist)
    ? log
    : Array.from(new Map(log.flat().map((row) => [row.join(""), row])).values(), (row) => [row]);
  const [failing, passing]: Session[][] = [[], []];
  const wrong = hasFlipFlops(simulator.netlist)
    ? undefined
    : inLanes(simulator.netlist, sessions).map((lanes) => simulator.applyEach(lanes));
  sessions.forEach((session, index) => {
    const fails = wrong ? wrong[index >> 5] & (1 << index) : simulator.firstMisfit(session) >= 0;
    (fails ? failing : passing).push(session);
  });
  return { failing, passing };
}

function conflictsIn(
  simulator: Simulator,
  failing: readonly Session[],
  suspectAt: (wire: number) => number,
): number[][] {
  if (hasFlipFlops(simulator.netlist)) return [];
  return failing
    .slice(0, CONFLICTS.rows)
    .flatMap(([row]) => conflictsOf(simulator, row).map((gates) => [...new Set(gates.map(suspectAt))]));
}

/** `grow` gives the diagnoses that one from the solver stands for, and forbids them. `forbid` tells whether that was new. */
function search(
  netlist: Netlist,
  kind: FaultKind,
  conflicts: readonly number[][],
  least: number,
  bounds: Bounds,
  budget: Budget,
  grow: (found: number[], solver: { forbid(suspects: readonly number[]): boolean }) => Iterable<number[]>,
): Promise<number[][]> {
  const weights = new Array<bigint>(2 * netlist.names.length).fill(1n);
  const hitting = budget.optionally(CONFLICTS.work, () =>
    lightestHittingSet(conflicts, weights, (work) => budget.spend(work, DIAGNOSING, 0)),
  );
  const most = Math.min(bounds.maxFaults, kind.suspects.length);
  return withSolver(budget, (solver) => {
    const faults = new FaultSearch(netlist, kind, solver, most);
    for (const conflict of conflicts) faults.require(conflict);
    const forbidden = new Set<string>();
    const forbid = (suspects: readonly number[]): boolean => {
      const isNew = forbidden.size < forbidden.add(suspects.join()).size;
      if (isNew) faults.forbid(suspects);
      return isNew;
    };
    function* ofSize(size: number): Iterable<number[]> {
      for (let found; (found = faults.next(size));) yield* grow(found, { forbid });
    }
    for (let size = Math.max(least, hitting?.elements.length ?? 0); size <= most; size++) {
      const found = collect(ofSize(size), bounds, budget);
      if (found.length > 0) return found;
    }
    return [];
  });
}

function collect(diagnoses: Iterable<number[]>, { limit }: Bounds, budget: Budget): number[][] {
  const found = new Map<string, number[]>();
  for (const diagnosis of diagnoses) {
    const sorted = diagnosis.toSorted((a, b) => a - b);
    if (found.set(sorted.join(), sorted).size > limit) break;
    budget.hold(DIAGNOSING, found.size, 32 * found.size);
  }
  return [...found.values()];
}
