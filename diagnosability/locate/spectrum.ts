import { kept } from "../../automata/model/lists.ts";
import type { Specification } from "../../automata/model/model.ts";
import type { Run } from "../../automata/model/run.ts";
import type { Analysis } from "../analysis.ts";
import { Dependencies } from "../witness/dependencies.ts";
import { bearingOn, sliceRun } from "../witness/slice.ts";
import type { Line, Lines } from "./lines.ts";
import type { Samples } from "./sample-runs.ts";

export interface ScoredLine {
  readonly line: Line;
  /** From 0 to 1. It is 1 for a line that is in every failing slice and in no passing one. */
  readonly score: number;
  readonly failing: number;
  readonly passing: number;
}

/** Ranks the lines in the slices of failing runs by Ochiai's measure, as Malburg, Finder and Fey (2016) use it. */
export function rankLines(
  analysis: Analysis,
  lines: Lines,
  { formula }: Specification,
  samples: Samples,
): ScoredLine[] {
  const counts = new Map<Line, { failing: number; passing: number }>();
  const count = (run: Run, kind: keyof Samples): void => {
    const dependencies = new Dependencies(analysis.replay(run));
    const last = kind === "failing" && run.loop.length === 0 ? dependencies.length || undefined : undefined;
    const { fields, steps } = bearingOn(dependencies, formula, last);
    // A step that leaves a component where it is can be the mistake too.
    for (let step = 1; step <= dependencies.length; step++)
      if (dependencies.of(step).taken.some(({ component }) => fields.has(component))) steps.push(step);
    const { transitions } = sliceRun(dependencies, steps);
    for (const line of lines.of(transitions)) kept(counts, line, () => ({ failing: 0, passing: 0 }))[kind]++;
  };
  for (const kind of ["failing", "passing"] as const) for (const run of samples[kind]) count(run, kind);
  return [...counts]
    .filter(([, { failing }]) => failing > 0)
    .map(([line, { failing, passing }]) => ({
      line,
      score: failing / Math.sqrt(samples.failing.length * (failing + passing)),
      failing,
      passing,
    }))
    .sort((a, b) => b.score - a.score || a.line.index - b.line.index);
}
