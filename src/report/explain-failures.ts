import { findStandings } from "../../diagnosability/advice/overview.ts";
import { findRemedies } from "../../diagnosability/advice/remedies.ts";
import { Trials, type Failing } from "../../diagnosability/advice/trials.ts";
import type { Analysis } from "../../diagnosability/analysis.ts";
import { declaresFailure, isViolableWithoutFault } from "../../diagnosability/faultless.ts";
import { describePlan } from "./describe-changes.ts";
import { describeGroups } from "./describe-groups.ts";
import { describeRemedy } from "./describe-remedy.ts";
import type { Overview, SpecReport } from "./report.ts";

export interface Failure extends Failing {
  readonly report: SpecReport;
  /** What its verdict took. */
  readonly work: number;
}

/** The work for each kind of advice: this much for the whole model, or twice what a verdict took if that is more. */
const ADVICE_WORK = 3_000_000;
/** The work for a plan: this much, or what the verdicts took if that is more. */
const PLAN_WORK = 30_000_000;
/** The work for the groups: this much, or a share of what the verdicts took. With advice, it is as for a plan. */
const GROUP_WORK = { least: 1_000_000, share: 0.25 };

/** Adds advice to the reports of the failures, if it is wanted, and gives the whole picture if there are several. */
export function explainFailures(
  analysis: Analysis,
  specs: readonly SpecReport[],
  failures: readonly Failure[],
  wantsAdvice: boolean,
): Overview | undefined {
  if (failures.length === 0) return undefined;
  const { model } = analysis;
  const trials = new Trials(analysis, failures);
  const unwanted = failures.filter(({ report }) => !report.passed);
  const work = unwanted.reduce((sum, failure) => sum + failure.work, 0);
  const planWork = Math.max(PLAN_WORK, work);
  let overview: Overview | undefined;
  if (unwanted.length > 1) {
    const allowance = wantsAdvice ? planWork : Math.max(GROUP_WORK.least, GROUP_WORK.share * work);
    trials.within(Infinity, () => {
      const standings = findStandings(trials, unwanted, allowance);
      overview = {
        groups: describeGroups(trials, specs, unwanted, standings, allowance),
        oneAtATime:
          trials.allowsSeveralFaults &&
          standings.some(({ status }) => status === "noticed" || status === "masked"),
      };
      standings.forEach(({ confusedWith }, index) => {
        unwanted[index].report.confusedWith = model.specs.flatMap((spec) =>
          confusedWith.includes(spec) ? spec.name : [],
        );
      });
    });
  }
  if (!wantsAdvice) return overview;
  // What only a guided search could decide says nothing of what it takes to prove a cure.
  const workOf = new Map<Failing, number>(
    failures.map((one) => [one, one.report.engine === "guided" ? 0 : one.work]),
  );
  const { remedies, plan } = findRemedies(
    trials,
    failures,
    unwanted.map(({ spec }) => spec),
    {
      plan: planWork,
      afterPlan: ADVICE_WORK / failures.length,
      kind: (one) => Math.max(ADVICE_WORK / failures.length, 2 * (workOf.get(one) ?? 0)),
    },
  );
  failures.forEach(({ spec, report }, index) => {
    report.advice = remedies[index].map((remedy) => describeRemedy(model, spec, remedy));
  });
  return overview && { ...overview, plan: describePlan(model, plan) };
}

/** Tells which requirements the design violates by itself, as far as a little work shows. */
export function markViolationsByDesign(analysis: Analysis, reports: readonly SpecReport[]): void {
  const { specs, model, engine } = analysis;
  const hasFaults = model.specs.some(({ fault }) => fault);
  new Trials(analysis, []).within(PLAN_WORK, () =>
    specs.forEach((spec, index) => {
      if (
        reports[index].violable &&
        !declaresFailure(model, spec) &&
        (!hasFaults || isViolableWithoutFault(engine, spec))
      )
        reports[index].withoutFault = true;
    }),
  );
}
