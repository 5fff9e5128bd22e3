import { expectAtLeast } from "../../automata/errors.ts";
import { maskByName, type Specification } from "../../automata/model.ts";
import type { Analysis } from "../../diagnosability/analysis.ts";
import type { NormalObservations } from "../../diagnosability/normal-observations.ts";
import { findRemedies } from "../../diagnosability/remedies.ts";
import { decide, type Negative, type Verdict } from "../../diagnosability/verdict.ts";
import { findWorstCase } from "../../diagnosability/worst-case.ts";
import { selectSpecs } from "../model.ts";
import { describeRemedy } from "./describe-remedy.ts";
import { describeTrace, describeWitness } from "./describe-witness.ts";
import { describeOutcome } from "./summary.ts";
import type { Report, SpecReport } from "./report.ts";
import { alwaysViolated, describeNotes, located, neverViolated, warnOfAssumptions } from "./warnings.ts";

/** Gets each specification's answer while its products are still there, and may add to it. */
export type SpecListener = (report: SpecReport, normal: NormalObservations, verdict: Verdict) => void;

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

/** The work for each kind of advice: this much for the whole model, or twice what a verdict took if that is more. */
const ADVICE_WORK = 3_000_000;

export function buildReport(
  analysis: Analysis,
  options: Extras & Requirements,
  onSpec?: SpecListener,
): Report {
  const { plant, budget } = analysis;
  const { maxDelay = Infinity, allow = [] } = options;
  expectAtLeast(0, { maxDelay });
  const allowed = new Set(selectSpecs(plant.model, allow));
  const warnings = [...describeNotes(plant.model), ...warnOfAssumptions(analysis)];
  const negatives: { spec: Specification; verdict: Negative; report: SpecReport; work: number }[] = [];
  const specs = analysis.specs.map((spec) => {
    const workBefore = budget.work;
    const normal = analysis.open(spec);
    const verdict = decide(normal);
    const passed = allowed.has(spec) || (verdict.kind === "diagnosable" && verdict.delay.steps <= maxDelay);
    const report = {
      name: spec.name,
      ...located(spec.span),
      ...describeVerdict(normal, verdict, !passed || !!options.worstCase),
      passed,
    };
    if (verdict.kind !== "diagnosable")
      negatives.push({ spec, verdict, report, work: budget.work - workBefore });
    if (!report.violable) warnings.push(neverViolated(spec));
    if (normal.runs.isAlwaysViolated) warnings.push(alwaysViolated(spec));
    onSpec?.(report, normal, verdict);
    return report;
  });
  // Advice comes last, so that a time limit cuts it short rather than a verdict.
  for (const { spec, verdict, report, work } of options.advice ? negatives : []) {
    const remedies = findRemedies(
      analysis,
      spec,
      verdict,
      Math.max(ADVICE_WORK / negatives.length, 2 * work),
    );
    report.advice = remedies.map((remedy) => describeRemedy(plant.model, spec, remedy));
  }
  return {
    format: 1,
    diagnosable: negatives.length === 0,
    passed: specs.every(({ passed }) => passed),
    ...(maxDelay < Infinity && { maxDelay }),
    model: { states: plant.stateCount, transitions: plant.transitionCount },
    mask: maskByName(plant.model),
    specs,
    warnings,
  };
}

function describeVerdict(
  normal: NormalObservations,
  verdict: Verdict,
  wantsWorstCase: boolean,
): Omit<SpecReport, "name" | "passed"> {
  const { runs } = normal;
  if (verdict.kind !== "diagnosable")
    return { verdict: verdict.kind, violable: true, witness: describeWitness(runs, verdict) };
  const worstCase =
    wantsWorstCase && verdict.violable
      ? runs.budget.optionally(Infinity, () =>
          describeTrace(runs, findWorstCase(normal, verdict.delay.steps)),
        )
      : undefined;
  return { verdict: verdict.kind, ...describeOutcome(verdict), ...(worstCase && { worstCase }) };
}
