// The library without what needs a file system.
export { LimitError, ModelError, type Problem } from "../automata/model/errors.ts";
export type { Observation } from "../automata/model/observation.ts";
export type { Run, State, Step } from "../automata/model/run.ts";
export type { ModelOptions } from "../grammar/read-model.ts";
export { check, type AnalysisOptions, type CheckOptions } from "./check.ts";
export type { Status } from "../diagnosability/machine.ts";
export { explain } from "./explain.ts";
export { findSensors, type SensorOptions, type SensorReport, type SensorSolution } from "./find-sensors.ts";
export type { Cause, Diagnosis, Explanation } from "../diagnosability/following/explanation.ts";
export { generate, NotDiagnosableError, type GenerateOptions } from "./generate.ts";
export { locate, type LocateOptions } from "./locate.ts";
export type { Correction, Location } from "./report/location.ts";
export { parseModel, type Model } from "./model.ts";
export { probe, type ProbeOptions } from "./probe.ts";
export type { Experiment, Probe } from "../diagnosability/probe/experiment.ts";
export type { Advice, Delay, Report, SpecReport, Trace, Warning, Witness } from "./report/report.ts";
