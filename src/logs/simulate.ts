import { Budget } from "../../automata/budget.ts";
import { combine } from "../../automata/expression.ts";
import { ROOT, type Graph } from "../../automata/graph/graph.ts";
import { randomWalk, seededRandom, type Random } from "../../automata/graph/random-walk.ts";
import type { Model } from "../../automata/model.ts";
import { named, showName } from "../../automata/names.ts";
import { Plant } from "../../automata/plant/plant.ts";
import { satisfyingRuns } from "../../automata/plant/satisfying-runs.ts";
import { showChanges, showEvent, type State } from "../../automata/run.ts";
import { AdmissibleRuns } from "../../diagnosability/admissible-runs.ts";
import { coveringRuns } from "../../diagnosability/covering-runs.ts";
import { SpecRuns } from "../../diagnosability/spec-runs.ts";
import { SIMULATING } from "../../diagnosability/stages.ts";
import { findDetectedRun } from "../../diagnosability/violating-runs.ts";
import { RESET_LINE } from "../../grammar/logs/comments.ts";
import type { AnalysisOptions } from "../check.ts";
import { selectSpecs } from "../model.ts";

export interface SimulateOptions extends AnalysisOptions {
  readonly seed: number;
  readonly steps: number;
  readonly runs: number;
  readonly healthy?: boolean;
  readonly violate?: string;
  readonly cover?: boolean;
  readonly verbose?: boolean;
}

/** The model has no run of the kind that was asked for. */
export class NoSuchRun extends Error {}

interface SimulatedRun {
  /** Edges of the plant. */
  readonly run: Iterable<number>;
  readonly inevitableAt?: number;
}

/** The lines of a log of some admissible runs. What only `verbose` adds is in comments, so `run` reads that too. */
export function* simulate(model: Model, options: SimulateOptions): Iterable<string> {
  const plant = new Plant(model, new Budget(options));
  let count = 0;
  for (const run of chooseRuns(new AdmissibleRuns(plant), options)) {
    if (count++ > 0) yield RESET_LINE;
    yield* linesOf(plant, run, !!options.verbose);
  }
}

function* chooseRuns(admissible: AdmissibleRuns, options: SimulateOptions): Iterable<SimulatedRun> {
  const { plant } = admissible;
  const { steps, violate, healthy, only } = options;
  const specs = selectSpecs(plant.model, only);
  const random = seededRandom(options.seed);
  if (violate !== undefined) {
    const [runs, mask] = [new SpecRuns(admissible, selectSpecs(plant.model, [violate])[0]), plant.mask()];
    for (let i = 0; i < options.runs; i++) {
      const found = findDetectedRun(runs, mask, steps, random);
      if (!found)
        throw new NoSuchRun(
          runs.faulty.graph.hasEdges(ROOT)
            ? `no violation of ${named(violate)} is ever detected; \`check\` shows why`
            : `${named(violate)} can never be violated`,
        );
      yield found;
    }
    return;
  }
  const kept = healthy ? specs.map(({ formula }) => formula) : [];
  const { graph } = satisfyingRuns(plant, admissible.restrict(combine("&", kept)), SIMULATING);
  if (!graph.hasEdges(ROOT)) throw new NoSuchRun("no run satisfies all the specifications");
  if (options.cover) for (const run of coveringRuns(plant, graph)) yield { run };
  else for (let i = 0; i < options.runs; i++) yield { run: randomRun(plant, graph, steps, random) };
}

function* randomRun(plant: Plant, graph: Graph, steps: number, random: Random): Iterable<number> {
  for (const edge of randomWalk(graph, ROOT, steps + 1, random)) {
    yield graph.label[edge];
    if (plant.isDeadlock(plant.graph.target[graph.label[edge]])) return;
  }
}

function* linesOf(plant: Plant, { run, inevitableAt }: SimulatedRun, verbose: boolean): Iterable<string> {
  let [number, before]: [number, State | undefined] = [0, undefined];
  for (const edge of run) {
    const event = plant.eventOf(edge);
    if (verbose) {
      const state = plant.describeState(plant.graph.target[edge]);
      const words = number === 0 ? "start" : showEvent(event?.name ?? null, event?.symbol === null);
      yield `# ${number}  ${[words, showChanges(state, before).join(", ")].filter(Boolean).join(": ")}`;
      if (number++ === inevitableAt) yield "# ^ the failure is now inevitable";
      before = state;
    }
    if (typeof event?.symbol === "string") yield showName(event.symbol);
  }
}
