import type { Specification } from "../automata/model.ts";
import { showName } from "../automata/names.ts";
import type { Plant } from "../automata/plant/plant.ts";
import { positionOf, type Position, type Span } from "../automata/span.ts";
import type { Analysis } from "../diagnosability/analysis.ts";
import type { NormalObservations } from "../diagnosability/normal-observations.ts";
import { decide, type Verdict } from "../diagnosability/verdict.ts";
import type { Report, SpecReport, Warning } from "./report.ts";

/** Gets each specification's answer while its products are still there, and may add to it. */
export type SpecListener = (report: SpecReport, normal: NormalObservations, verdict: Verdict) => void;

export function buildReport(analysis: Analysis, onSpec?: SpecListener): Report {
  const { plant } = analysis;
  const warnings = warnOfAssumptions(analysis);
  const specs = plant.model.specs.map((spec) => {
    const normal = analysis.open(spec);
    const verdict = decide(normal);
    const report = { name: spec.name, ...located(spec.span), ...describeVerdict(plant, verdict) };
    if (!report.violable) warnings.push(neverViolated(spec));
    if (normal.runs.isAlwaysViolated) warnings.push(alwaysViolated(spec));
    onSpec?.(report, normal, verdict);
    return report;
  });
  return {
    format: 1,
    diagnosable: specs.every(({ verdict }) => verdict === "diagnosable"),
    model: { states: plant.stateCount, transitions: plant.transitionCount },
    specs,
    warnings,
  };
}

function located(span: Span | undefined): { position?: Position } {
  return span ? { position: positionOf(span) } : {};
}

function describeVerdict(plant: Plant, verdict: Verdict): Omit<SpecReport, "name"> {
  if (verdict.kind === "diagnosable") {
    const show = (count: number): number | "unbounded" => (count < Infinity ? count : "unbounded");
    const delay = { steps: show(verdict.delay.steps), observations: show(verdict.delay.observations) };
    return { verdict: verdict.kind, violable: verdict.violable, delay };
  }
  const faulty = plant.describeRun(verdict.faulty);
  const witness =
    verdict.kind === "not-diagnosable" ? { faulty, normal: plant.describeRun(verdict.normal) } : { faulty };
  return { verdict: verdict.kind, violable: true, witness };
}

function neverViolated({ name, span, fault }: Specification): Warning {
  return {
    kind: "never-violated",
    message: `${showName(name)} can never ${fault ? "happen" : "be violated"}, so there is nothing to diagnose`,
    hint: "see whether the plant has the failure in it, and whether a guard, a component or an assumption blocks it",
    ...located(span),
    spec: name,
  };
}

function alwaysViolated({ name, span, fault }: Specification): Warning {
  return {
    kind: "always-violated",
    message: `${showName(name)} ${fault ? "happens on" : "is violated by"} every run, so its status is "fault" from the start`,
    hint: fault
      ? "give the plant a way to go on without it"
      : "a `spec` states correct behaviour; no event holds at the start of a run",
    ...located(span),
    spec: name,
  };
}

function warnOfAssumptions({ plant, admissible }: Analysis): Warning[] {
  const prefix = admissible.findExcludedRun();
  if (!prefix) return [];
  return [
    {
      kind: "run-assumed-away",
      message:
        "the assumptions rule out a run that the plant can take, so they may have assumed a failure away",
      hint: "ask for an event only while it is possible, as in `assume GF(!enabled(e) | e)`",
      ...located(admissible.assumptions[0].span),
      run: plant.describeRun({ prefix, loop: [] }),
    },
  ];
}
