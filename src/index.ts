export { LimitError, ModelError, type Problem } from "../automata/errors.ts";
export type { Run, State, Step } from "../automata/run.ts";
export type { ModelOptions } from "../grammar/read-model.ts";
export { check, type AnalysisOptions, type CheckOptions } from "./check.ts";
export { generate, NotDiagnosableError, type GenerateOptions } from "./generate.ts";
export { loadModel } from "./load-model.ts";
export { parseModel, type Model } from "./model.ts";
export type { Advice, Delay, Report, SpecReport, Trace, Warning, Witness } from "./report/report.ts";
