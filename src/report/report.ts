import type { Run } from "../../automata/model/run.ts";
import type { Position } from "../../automata/model/span.ts";
import type { DeadEnd } from "../../diagnosability/estimates/dead-end.ts";

/** The answers for a model, as `check --json` prints them. Later releases may add fields. */
export interface Report {
  format: 1;
  /** Whether every specification is. */
  diagnosable: boolean;
  /** Whether every specification and hazard has passed, and no estimator can get stuck. `check` exits 0 if so. */
  passed: boolean;
  /** The longest delay in steps that passes, if one was set. */
  maxDelay?: number;
  /**
   * The size of the reachable plant. A deadlock's repeat is not counted. Past 2^53 the numbers are rounded, and
   * `exactStates` has the digits. If it is `partial`, the plant was not explored whole, and they count what was seen.
   */
  model: { states: number; transitions: number; exactStates?: string; partial?: true };
  /** What the observer sees of each event: a symbol, or null if it is hidden. */
  mask: Record<string, string | null>;
  /** If the model has signals: their names. Its runs then have their values. */
  signals?: string[];
  /** If the observer may join at any position. The runs of a witness then have `joinAt`. */
  start?: "anywhere";
  /** If the model has sites: the symbols and signals that each sees. */
  sites?: Record<string, string[]>;
  specs: SpecReport[];
  /** If the model has hazards: the selected ones. */
  hazards?: HazardReport[];
  /** If the model has estimates. */
  estimator?: EstimatorReport;
  /** If two or more specifications are not diagnosable, and not allowed to be: the whole picture. */
  overview?: Overview;
  warnings: Warning[];
}

/** The answer for one specification. */
export interface SpecReport {
  name: string;
  /** Where the specification is written. */
  position?: Position;
  verdict: "diagnosable" | "not-diagnosable" | "not-prediagnosable";
  /** Whether it is diagnosable within `maxDelay`, or is allowed to fail. */
  passed: boolean;
  /** The engine that gave the verdict. */
  engine?: "explicit" | "symbolic" | "guided";
  /** If the model has sites: the verdict of each one alone. */
  sites?: Record<string, SpecReport["verdict"]>;
  /** Whether any admissible run violates it. */
  violable: boolean;
  /** If advice was asked for: it is a requirement that a run without any `fault` violates. `locate` looks into that. */
  withoutFault?: true;
  /** If it is diagnosable: the longest that detection takes once the failure is inevitable. */
  delay?: Delay;
  /** If it is not: the runs that show it. */
  witness?: Witness;
  /**
   * If asked for, or if the delay is over `maxDelay`: a run that takes the worst delay in steps, and is detected at
   * its last. If that delay is unbounded, it ends in a loop that puts the alarm off.
   */
  worstCase?: Trace;
  /** If asked for, and it is not diagnosable: the changes that were found to make it so, the likeliest first. */
  advice?: Advice[];
  /** In a report with an overview: the faults that this one was found to look like. */
  confusedWith?: string[];
}

/** The specifications in groups, by what an observer can make of them. Those that are allowed to fail are left out. */
export interface Overview {
  groups: Group[];
  /** Whether the groups take each fault alone, though the model allows several on one run. */
  oneAtATime: boolean;
  /** If advice was asked for: changes to make one after another, each checked together with those before it. */
  plan?: PlanStep[];
}

/** Specifications with a common cause. Later releases may add statuses and causes. */
export interface Group {
  /**
   * `named`: diagnosable. `masked`: diagnosable alone, but not beside another fault. `noticed`: alone it can look like
   * other faults, but never like none. `hidden`: it can look like a correct run. `confused`: it can look like other
   * faults, and a bounded search settled no more.
   */
  status: "named" | "masked" | "noticed" | "hidden" | "confused";
  /** Why it is `hidden`. */
  cause?: "postponed" | "late" | "starved" | "silent" | "missing" | "unused" | "alike";
  specs: string[];
  /** The reason, for people. Its wording may change. */
  summary: string;
  /** The specification whose runs show it best, with other runs than its own witness if that has another cause. */
  example?: { spec: string; witness?: Witness };
}

/** One step of a plan. */
export interface PlanStep extends Edit {
  /** What becomes diagnosable by this step, as `check` then reports it. */
  cures: { spec: string; violable: boolean; delay: Delay }[];
}

/** The worst cases, counted from the step at which a failure becomes inevitable. */
export interface Delay {
  steps: number | "unbounded";
  observations: number | "unbounded";
}

/** A failing run. Its steps are numbered from 1, and on through the laps of its loop; 0 is its start. */
export interface Trace {
  faulty: Run;
  /** A run that looks the same, in which the failure never becomes inevitable. */
  normal?: Run;
  /** With sites: for each, a normal run that it cannot tell from the faulty one. `normal` is the first of them. */
  normalBySite?: Record<string, Run>;
  /** The step after which every way to go on is faulty. A guided search leaves it out where it cannot prove it. */
  inevitableAt?: number;
  /** The step that violates the formula, if any one step does. */
  happensAt?: number;
  /** For a CIF design: the place of an edge that each step of the faulty run takes, with the loop taken once. */
  edges?: Record<number, Position>;
  /** What the failure, and the likeness of the runs, depend on. It is left out for very long runs. */
  slice?: Slice;
  /** With sites: the slice for each of `normalBySite`. */
  sliceBySite?: Record<string, Slice>;
}

/** The part of a trace that matters. Its steps are numbered from 1, with the loop taken once. */
export interface Slice {
  /** The components and variables that its steps read or change. */
  names: string[];
  /** Those of them that start or move differently in the two runs. */
  differing: string[];
  /** Those of the differing that no step of the faulty loop depends on. */
  unread: string[];
  /** Events that would depend on the differing, and that the faulty loop never takes. */
  untried: string[];
  /** The steps of each run, and those among them at which it first does something that the other does not. */
  faulty: { steps: number[]; differences: number[] };
  normal?: { steps: number[]; differences: number[] };
}

/** Why a specification is not diagnosable. It has no normal run if it is not prediagnosable. */
export interface Witness extends Trace {
  /** One sentence for people. Its wording may change. */
  summary: string;
  /** For a conjunction: the clauses that the faulty run violates. */
  failedClauses?: string[];
  /** If no one step violates the formula: the condition that is owed from a step on, and never comes. */
  obligation?: { awaited: string; since: number };
  /** If it is not prediagnosable: a correct way to go on after a step, and again after endlessly many later laps. */
  wayOut?: { after: number; run: Run };
  /** The components that could move throughout the faulty loop, and never do. */
  starved: string[];
  /**
   * If the fault only takes a component to a state in which it can do nothing new, and that nothing reads: the
   * states before and after, and the events that can then never come.
   */
  mimicry?: { component: string; healthy: string; faulty: string; lost: string[] };
  /** Whether the faulty run ends in a state without steps. */
  deadlocks: boolean;
  /** Whether the normal run breaks an assumption by repeating forever, though each of its prefixes is admissible. */
  normalBreaksAssumptions: boolean;
  /** For an observer that starts anywhere: whether one that starts in an initial state would detect every failure. */
  onlyLateJoin?: boolean;
}

/** A change to the model. Later releases may add kinds. */
export interface Edit {
  kind: "fairness" | "observe" | "deadline" | "merge" | "bound" | "demand" | "signal" | "several";
  /** What to do, for people. Its wording may change. */
  message: string;
  /** The lines to write in the model. */
  lines: string[];
}

/** A change to the model that makes a specification diagnosable. */
export interface Advice extends Edit {
  /** For `several`: the changes that are needed together. */
  parts?: Edit[];
  /** For `merge`: the faults that become one. */
  merged?: string[];
  /** As `check` reports them after the change. */
  violable: boolean;
  delay: Delay;
}

/** Something that is allowed, but usually a mistake in the model. Later releases may add kinds. */
export interface Warning {
  kind:
    | "never-violated"
    | "always-violated"
    | "run-assumed-away"
    | "assumptions-unchecked"
    | "ignored-input"
    | "constant-estimate";
  message: string;
  hint: string;
  position?: Position;
  /** The specification that it is about. */
  spec?: string;
  /** The finite run that the assumptions rule out. */
  run?: Run;
}

/** The answer for one hazard. */
export interface HazardReport {
  name: string;
  position?: Position;
  verdict: "preventable" | "restrictive" | "not-preventable";
  /** Whether it is preventable, or is allowed to fail. */
  passed: boolean;
  witness?: {
    /** One sentence for people. Its wording may change. */
    summary: string;
    /** It ends as the hazard strikes. */
    dangerous: Run;
    /** If it is restrictive: a run without a fault whose last step is a refused command. */
    refused?: Run;
    /** The step at which the dangerous run takes that command. Until then the two look alike. */
    commandAt?: number;
  };
  /** If asked for: the changes that were found to help, each with the verdict after it. */
  advice?: {
    kind: "command" | "sensor";
    message: string;
    lines: string[];
    verdict: HazardReport["verdict"];
  }[];
}

/** The answer for the estimates. The other fields are there if it can get stuck. */
export interface EstimatorReport extends Partial<DeadEnd> {
  /** Whether the plant can yield an observation that none of the kept runs can. */
  stuck: boolean;
  /** Where the estimate of the wrong turn is written. */
  position?: Position;
  /** For people. Its wording may change. */
  summary?: string;
  /** If asked for: changes after which it was found never to get stuck. */
  advice?: EstimatorAdvice[];
}

export interface EstimatorAdvice extends Omit<Edit, "kind"> {
  kind: "order" | "preference" | "sensor";
  /** The estimates that can change now, and never can afterwards. */
  unchanging: string[];
}
