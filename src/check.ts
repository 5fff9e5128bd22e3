import { Budget, type Limits } from "../automata/budget.ts";
import { Analysis } from "../diagnosability/analysis.ts";
import { buildReport } from "./build-report.ts";
import { unseal, type Model } from "./model.ts";
import type { Report } from "./report.ts";

/** What every analysis takes. */
export interface AnalysisOptions extends Limits {
  /** The specifications to look at. By default, all. */
  only?: readonly string[];
}

export function startAnalysis(model: Model, options: AnalysisOptions): Analysis {
  return new Analysis(unseal(model, options.only), new Budget(options));
}

/**
 * Decides for each specification whether it is diagnosable, and how soon or why not.
 * @throws ModelError if the plant cannot be composed or has no admissible run, and LimitError at a limit.
 */
export function check(model: Model, options: AnalysisOptions = {}): Report {
  return buildReport(startAnalysis(model, options));
}
