// The only file that knows which SAT solver it is. A literal is a variable, or its negative.
import type { Budget } from "../../automata/budget.ts";
import { DIAGNOSING } from "./simulator.ts";

/** The work that passes between two of the solver's calls back, roughly. */
const WORK_PER_POLL = 500;

export interface Solver {
  add(clause: readonly number[]): void;
  /** It gives undefined if it gives up after some conflicts. */
  solve(assumptions: readonly number[], conflicts?: number): boolean | undefined;
  /** Only after `solve` has given true, and before anything is added. */
  holds(literal: number): boolean;
}

/** Lends a new solver to a task. It is loaded only now, since it takes longer than most diagnoses do. */
export async function withSolver<Result>(budget: Budget, task: (solver: Solver) => Result): Promise<Result> {
  const { Cadical } = await import("cadical-wasm");
  const cadical = await Cadical.create({ quiet: true, phase: false });
  let stop: { error: unknown } | undefined;
  // An exception must not pass through the solver.
  cadical.setTerminate(() => {
    try {
      budget.spend(WORK_PER_POLL, DIAGNOSING, 0);
    } catch (error) {
      stop = { error };
    }
    return stop !== undefined;
  });
  let literals = 0;
  try {
    return task({
      add(clause): void {
        budget.hold(DIAGNOSING, 0, (literals += clause.length + 8));
        cadical.addClause(clause);
      },
      solve(assumptions, conflicts): boolean | undefined {
        const status = cadical.solve({ assumptions, conflicts });
        if (stop) throw stop.error;
        budget.spend(WORK_PER_POLL, DIAGNOSING, 0);
        return status === "unknown" ? undefined : status === "satisfiable";
      },
      holds: (literal) => cadical.value(literal),
    });
  } finally {
    cadical.dispose();
  }
}
