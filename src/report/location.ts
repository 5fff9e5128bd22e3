import type { Position } from "../../automata/model/span.ts";

/** The lines of a model that are to blame. */
export interface Location {
  /**
   * With logs: all the smallest sets of changes that can make them fit, the likeliest first. It is one empty set if
   * they fit already, and there is none if it takes more than `maxChanges`.
   */
  corrections?: Correction[];
  /** With logs that the model cannot explain: for each, the first observation that it cannot. Both count from 0. */
  unexplained?: { log: number; observation: number }[];
  /** Single edits that make every log fit, the likeliest first: those of the corrections, and other sources or events. */
  edits?: Edit[];
  /** Symbols in the logs that are in no component's alphabet. No change to a line can make those fit. */
  missing?: string[];
  /** Where there is no correction: the single changes that explain the most of the logs, if any explains more. */
  furthest?: Change[];
  specs: SpecLocation[];
}

/** Changes that together can make every log fit. */
export interface Correction {
  changes: Change[];
}

/** A written line, or a gap: an event of a component's alphabet on which no transition is written from a state. */
type Change = ({ position: Position } | { component: string; state: string; event: string }) & {
  /** With the edits of the other changes, it was tried, and makes every log fit. */
  edit?: Edit;
};

interface Edit {
  /** For people. Its wording may change. */
  summary: string;
  /** The line to replace. */
  position?: Position;
  /** Or else the component that gets a new line. */
  component?: string;
  /** In a `.des` file: the line as it is to be. */
  text?: string;
}

interface SpecLocation {
  name: string;
  position?: Position;
  /** Whether any admissible run violates it. */
  violable?: boolean;
  /** Whether it is a requirement that a run without any `fault` violates. */
  withoutFault?: boolean;
  /** All the shortest sequences of one to three lines after which the violation is inevitable. */
  seeds: Position[][];
  /** The seeds are not known, since the plant is too large to list, or is in error beside unexplained logs. */
  partial?: true;
  /** A guess: the lines that failing runs depend on more than passing ones do, the likeliest first. */
  ranking?: {
    lines: { position: Position; score: number; failing: number; passing: number }[];
    failing: { runs: number; from: "logs" | "simulation" };
    passing: { runs: number; from: "logs" | "simulation" };
  };
}
