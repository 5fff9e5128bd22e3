import type { Position } from "../../automata/model/span.ts";

/** What is broken in a circuit. */
export interface NetlistReport {
  /** All the smallest sets of faults that fit every row: one empty set if it is healthy, and none if it takes more than `maxFaults`. */
  diagnoses: { faults: string[] }[];
  /** It is false if `limit` cut the list short. */
  complete: boolean;
  /** The gates and flip-flops in those diagnoses, by the share of them that each is in. */
  gates: { name: string; position: Position; share: number }[];
  /**
   * If asked for: rows of inputs to apply after the log, under which two diagnoses give different outputs. Null says
   * that there are none or, with flip-flops, none of up to 32 rows.
   */
  next?: Record<string, 0 | 1>[] | null;
  /** With rows in `next`: the places in `diagnoses` of those that give the same outputs under them. */
  groups?: number[][];
}
