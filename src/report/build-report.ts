import { expectAtLeast } from "../../automata/model/errors.ts";
import { maskByName } from "../../automata/model/model.ts";
import type { Analysis } from "../../diagnosability/analysis.ts";
import type { Verdict } from "../../diagnosability/answers.ts";
import type { Observer, SpecEngine } from "../../diagnosability/engine.ts";
import { selectSpecs } from "../model.ts";
import { describeOutcome } from "../show/story/summary.ts";
import { describeEstimator } from "./describe-estimator.ts";
import { describeHazards } from "./describe-hazards.ts";
import { verdictsBySite } from "./describe-sites.ts";
import { describeTrace, describeWitness } from "./describe-witness.ts";
import { explainFailures, markViolationsByDesign, type Failure } from "./explain-failures.ts";
import type { Report, SpecReport, Warning } from "./report.ts";
import {
  alwaysViolated,
  describeNotes,
  located,
  neverViolated,
  warnOfAssumptions,
  warnOfEstimates,
} from "./warnings.ts";

/** Gets each specification's answer while its engine is still open, and may add to it. */
export type SpecListener = (report: SpecReport, observer: Observer, runs: SpecEngine) => void;

/** The parts of a report that take extra work, and so are there only on request. */
export interface Extras {
  /** Look for changes to the model that would make each specification diagnosable. */
  advice?: boolean;
  /** Add a run that takes the worst delay to each diagnosable specification. */
  worstCase?: boolean;
}

/** What a specification must meet to pass. */
export interface Requirements {
  /** The longest delay in steps that passes. By default any does. */
  maxDelay?: number;
  /** The specifications that pass whatever their verdict and delay. */
  allow?: readonly string[];
}

export function buildReport(
  analysis: Analysis,
  options: Extras & Requirements,
  onSpec?: SpecListener,
): Report {
  const { model, engine, budget } = analysis;
  const { maxDelay = Infinity, allow = [] } = options;
  expectAtLeast(0, { maxDelay });
  const allowed = new Set(selectSpecs(model, allow));
  const ofSpecs: Warning[] = [];
  const negatives: Failure[] = [];
  const specs = analysis.specs.map((spec) => {
    const workBefore = budget.work;
    const runs = engine.open(spec);
    const observer = runs.observer();
    const verdict = observer.decide();
    const answeredBy = observer.engine;
    const passed = allowed.has(spec) || (verdict.kind === "diagnosable" && verdict.delay.steps <= maxDelay);
    const report = {
      name: spec.name,
      ...located(spec.span),
      ...describeVerdict(analysis, runs, observer, verdict, !passed || !!options.worstCase),
      passed,
      engine: answeredBy,
      ...(model.sites.length > 0 && { sites: verdictsBySite(model, runs, verdict) }),
    };
    if (verdict.kind !== "diagnosable")
      negatives.push({ spec, verdict, report, work: budget.work - workBefore });
    if (!report.violable) ofSpecs.push(neverViolated(spec, analysis.model));
    if (runs.isAlwaysViolated()) ofSpecs.push(alwaysViolated(spec));
    onSpec?.(report, observer, runs);
    return report;
  });
  const warnings = [...describeNotes(model), ...warnOfAssumptions(engine), ...ofSpecs];
  const size = engine.size();
  const hazards = describeHazards(analysis, allow, !!options.advice);
  const estimator = describeEstimator(analysis, !!options.advice);
  warnings.push(...warnOfEstimates(analysis));
  // This comes last, so that a time limit cuts it short rather than a verdict.
  const overview = explainFailures(analysis, specs, negatives, !!options.advice);
  if (options.advice) markViolationsByDesign(analysis, specs);
  return {
    format: 1,
    diagnosable: negatives.length === 0,
    passed: [...specs, ...hazards].every(({ passed }) => passed) && !estimator?.stuck,
    ...(maxDelay < Infinity && { maxDelay }),
    model: size,
    mask: maskByName(model),
    ...(model.signals.length > 0 && { signals: model.signals.map(({ name }) => name) }),
    ...(model.joinsAnywhere && { start: "anywhere" as const }),
    ...(model.sites.length > 0 && {
      sites: Object.fromEntries(model.sites.map(({ name, sees }) => [name, [...sees]])),
    }),
    specs,
    ...(model.hazards.length > 0 && { hazards }),
    ...(estimator && { estimator }),
    ...(overview && { overview }),
    warnings,
  };
}

function describeVerdict(
  analysis: Analysis,
  runs: SpecEngine,
  observer: Observer,
  verdict: Verdict,
  wantsWorstCase: boolean,
): Omit<SpecReport, "name" | "passed"> {
  if (verdict.kind !== "diagnosable")
    return { verdict: verdict.kind, violable: true, witness: describeWitness(analysis, runs, verdict) };
  const worstCase =
    wantsWorstCase && verdict.violable
      ? analysis.budget.optionally(Infinity, () =>
          describeTrace(analysis, runs, observer.worstCase(verdict.delay.steps)),
        )
      : undefined;
  return { verdict: verdict.kind, ...describeOutcome(verdict), ...(worstCase && { worstCase }) };
}
