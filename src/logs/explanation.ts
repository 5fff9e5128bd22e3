import type { Plant } from "../../automata/plant/plant.ts";
import type { Run } from "../../automata/run.ts";
import type { FrozenWindow } from "../../diagnosability/logs/log-window.ts";
import type { FoundDiagnosis, MinimalDiagnoses } from "../../diagnosability/logs/minimal-diagnoses.ts";
import type { ObservedGraph } from "../../diagnosability/logs/observed-graph.ts";
import type { Path } from "../../diagnosability/logs/shortest-explanation.ts";
import type { AlarmCause } from "../../diagnosability/logs/status-follower.ts";
import type { Status } from "../../diagnosability/machine.ts";

/** What can have happened during a log. Lines count from 1; for `explain`, they are the places of the symbols. */
export interface Explanation {
  format: 1;
  statuses: Record<string, Status>;
  /** The smallest first. A log that a healthy run yields has one, without faults; an unexplained log has none. */
  diagnoses: Diagnosis[];
  /** The symbols that can come next under some of the diagnoses, but not under all. */
  tellingSymbols: string[];
  /** One for each specification at `fault`. */
  causes: Cause[];
}

/** A minimal set of faults that explains a log. */
export interface Diagnosis {
  faults: string[];
  /** A shortest run with these faults that yields the log. */
  run: Run;
  /** Whether the run is only the recent part of that. */
  partial: boolean;
  /**
   * For each fault: the two lines between which its first occurrence lies on every run of this diagnosis, where 0 is
   * the start, and its `step` in the run, unless that comes before the recent part.
   */
  occurrences: { fault: string; fromLine: number; toLine: number; step?: number }[];
  /** The symbols that can come next without another fault. */
  nextSymbols: string[];
}

/** Why a specification is at `fault`. */
export interface Cause {
  spec: string;
  /** A shortest run that yields the log up to `lastLine`. */
  run: Run;
  /** Whether the run is only the recent part of that. */
  partial: boolean;
  /** The log's last line, unless the log has left the model since, or has gone on for long. */
  lastLine: number;
  /** The step at which the failure became inevitable, unless that comes before the recent part. */
  inevitableAt?: number;
  /** Whether the run has violated the formula. If not, that is still to come. */
  happened: boolean;
  /** The step at which it did, unless that comes before the recent part. */
  happensAt?: number;
}

/** The last steps of a path as a run, with a function from positions in the path to those in the run. */
function recentRun(
  plant: Plant,
  { graph }: ObservedGraph,
  { start, edges }: Path,
  window: FrozenWindow,
  mostSteps: number,
): { run: Run; partial: boolean; stepOf: (position: number) => number | undefined } {
  const omitted = Math.max(edges.length - mostSteps, 0);
  const partial = omitted > 0 || window.isPartial;
  let entry = edges[omitted - 1];
  // Any edge into the first node tells its state.
  for (let node = 0; entry === undefined; node++)
    entry = graph.edgesOf(node).filter((edge) => graph.target[edge] === start)[0];
  const run = plant.describeRun({
    prefix: [entry, ...edges.slice(omitted)].map((edge) => graph.label[edge]),
    loop: [],
  });
  return {
    run,
    partial,
    stepOf: (position) => (position >= omitted + +partial ? position - omitted : undefined),
  };
}

export function describeDiagnosis(
  plant: Plant,
  { observed, window }: MinimalDiagnoses,
  found: FoundDiagnosis,
  names: { faults: readonly string[]; symbols: readonly string[] },
  mostSteps: number,
): Diagnosis {
  const { stepOf, ...recent } = recentRun(plant, observed, found.path, window, mostSteps);
  const faults = found.faults.map((fault) => names.faults[fault]);
  const { lines, isPartial } = window;
  return {
    faults,
    ...recent,
    occurrences: faults.map((fault, i) => {
      const [earliest, latest, step] = [
        found.times[2 * i],
        found.times[2 * i + 1],
        stepOf(found.positions[i]),
      ];
      return {
        fault,
        fromLine: earliest < 0 && isPartial ? 0 : lines[(earliest + 1) >> 1],
        toLine: lines[(latest + 2) >> 1],
        ...(step !== undefined && { step }),
      };
    }),
    nextSymbols: found.next.map((symbol) => names.symbols[symbol]),
  };
}

export function describeCause(
  plant: Plant,
  spec: string,
  { observed, path, window, ...positions }: AlarmCause,
  mostSteps: number,
): Cause {
  const { stepOf, ...recent } = recentRun(
    plant,
    observed,
    path,
    window,
    Math.max(mostSteps, path.edges.length - positions.inevitableAt + 1),
  );
  const [inevitableAt, happensAt] = [stepOf(positions.inevitableAt), stepOf(positions.happensAt)];
  return {
    spec,
    ...recent,
    lastLine: window.lines[window.lines.length - 1],
    ...(inevitableAt !== undefined && { inevitableAt }),
    happened: positions.happensAt >= 0,
    ...(happensAt !== undefined && { happensAt }),
  };
}
