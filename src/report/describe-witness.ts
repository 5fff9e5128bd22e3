import { combine } from "../../automata/expression.ts";
import type { Lasso } from "../../automata/graph/lasso.ts";
import { RunTruth } from "../../automata/plant/run-truth.ts";
import { clausesOf, findObligation } from "../../diagnosability/blame.ts";
import { findFailurePoints } from "../../diagnosability/failure-points.ts";
import type { SpecRuns } from "../../diagnosability/spec-runs.ts";
import { findStarved } from "../../diagnosability/starvation.ts";
import type { Negative } from "../../diagnosability/verdict.ts";
import { findWayOut } from "../../diagnosability/way-out.ts";
import { writeFormula } from "../../grammar/write-formula.ts";
import { headline } from "./headline.ts";
import type { Trace, Witness } from "./report.ts";

export function describeTrace(runs: SpecRuns, { faulty, normal }: { faulty: Lasso; normal?: Lasso }): Trace {
  const { plant } = runs;
  return {
    faulty: plant.describeRun(faulty),
    ...(normal && { normal: plant.describeRun(normal) }),
    ...findFailurePoints(runs, faulty),
  };
}

export function describeWitness(runs: SpecRuns, verdict: Negative): Witness {
  const { plant, spec } = runs;
  const { model } = plant;
  const { faulty } = verdict;
  const trace = describeTrace(runs, verdict);
  const truth = new RunTruth(plant, faulty, spec.formula);
  const clauses = clausesOf(spec.formula);
  const failed = clauses.length > 1 ? clauses.filter((clause) => !truth.holds(clause)) : undefined;
  const obligation = trace.happensAt === undefined ? findObligation(truth, spec.formula) : undefined;
  const wayOut = verdict.kind === "not-prediagnosable" ? findWayOut(runs, faulty) : undefined;
  const facts = {
    ...trace,
    ...(failed && { failedClauses: failed.map((clause) => writeFormula(model, clause)) }),
    ...(obligation && { obligation: { ...obligation, awaited: writeFormula(model, obligation.awaited) } }),
    ...(wayOut && { wayOut: { ...wayOut, run: plant.describeRun(wayOut.run) } }),
    starved: findStarved(plant, faulty).map(({ component }) => model.components[component].name),
    deadlocks: plant.isDeadlock(plant.graph.target[faulty.loop[0]]),
    normalBreaksAssumptions: verdict.kind === "not-diagnosable" && breaksAssumptions(runs, verdict.normal),
  };
  return { summary: headline(model, spec, facts), ...facts };
}

function breaksAssumptions({ plant, admissible }: SpecRuns, run: Lasso): boolean {
  const assumed = combine(
    "&",
    admissible.assumptions.map(({ formula }) => formula),
  );
  return run.loop.length > 0 && !new RunTruth(plant, run, assumed).holds(assumed);
}
