import type { Run } from "../automata/run.ts";
import type { Position } from "../automata/span.ts";

/** The answers for a model, as `check --json` prints them. Later releases may add fields. */
export interface Report {
  format: 1;
  /** Whether every specification is. */
  diagnosable: boolean;
  /** The size of the reachable plant. A deadlock's repeat is not counted. */
  model: { states: number; transitions: number };
  specs: SpecReport[];
  warnings: Warning[];
}

/** The answer for one specification. */
export interface SpecReport {
  name: string;
  /** Where the specification is written. */
  position?: Position;
  verdict: "diagnosable" | "not-diagnosable" | "not-prediagnosable";
  /** Whether any admissible run violates it. */
  violable: boolean;
  /** If it is diagnosable: the longest that detection takes once the failure is inevitable. */
  delay?: { steps: number | "unbounded"; observations: number | "unbounded" };
  /** If it is not: a faulty run and, unless it is not prediagnosable, a normal run that looks the same. */
  witness?: { faulty: Run; normal?: Run };
}

/** Something that is allowed, but usually a mistake in the model. Later releases may add kinds. */
export interface Warning {
  kind: "never-violated" | "always-violated" | "run-assumed-away";
  message: string;
  hint: string;
  position?: Position;
  /** The specification that it is about. */
  spec?: string;
  /** The finite run that the assumptions rule out. */
  run?: Run;
}
