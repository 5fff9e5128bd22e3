import { seededRandom, type Random } from "../../automata/graph/random-walk.ts";
import { certain } from "../../automata/graph/shortest-path.ts";
import { operation } from "../../automata/model/expression.ts";
import { failureEvents, withOwnSymbols, type Specification } from "../../automata/model/model.ts";
import type { Run } from "../../automata/model/run.ts";
import { EvaluationFailure } from "../../automata/plant/evaluator.ts";
import type { Analysis } from "../analysis.ts";
import type { Engine, SpecEngine } from "../engine.ts";
import { ExploredPlant } from "../explored-plant.ts";
import type { Walk, Walks } from "../simulation/walk.ts";
import { SIMULATING } from "../stages.ts";
import { findViolation } from "../witness/violation.ts";

const RUNS_OF_EACH_KIND = 100;
/** A failing run wanders for up to this many steps before it heads for its failure, and as many to see it happen. */
const MOST_WANDERED = 40;
/** The work after which a kind of run is not sampled further. */
const SAMPLING_WORK = 30_000_000;
const SEED = 1;

export interface Samples {
  /** Each ends as its failure happens. If no one step is the failure, it ends as that is inevitable, or in a loop. */
  readonly failing: readonly Run[];
  readonly passing: readonly Run[];
}

function cut(run: Run, steps: number): Run {
  return { ...run, prefix: run.prefix.slice(0, steps), loop: [] };
}

/** Sorts the runs that logs stand for. */
export function sortRuns(analysis: Analysis, runs: SpecEngine, given: readonly Run[]): Samples {
  const [failing, passing]: Run[][] = [[], []];
  for (const run of given) {
    const at = runs.inevitableAt(run);
    if (at === undefined) passing.push(run);
    else failing.push(cut(run, findViolation(analysis.replay(run), runs.spec.formula) ?? (at || Infinity)));
  }
  return { failing, passing };
}

/** Random runs that violate a specification, of which there are some. */
export function simulateFailing(analysis: Analysis, engine: Engine, spec: Specification): Run[] {
  const { model } = engine;
  const random = seededRandom(SEED);
  // An observer of every event detects a failure about when it becomes inevitable.
  const observer = engine
    .open(spec)
    .observer({ ...withOwnSymbols(model, model.events.keys()), sites: [], joinsAnywhere: false });
  const plant = new ExploredPlant({ ...model, faultBound: undefined }, engine.budget, SIMULATING);
  let walks: Walks | undefined;
  const fromStart = (): Run =>
    runOf(certain((walks ??= engine.walks(operation("!", [spec.formula])))).random(MOST_WANDERED, random));
  const runs = sample(engine, () => {
    const found = observer.detectedRun(MOST_WANDERED, random);
    if (!found) return undefined;
    const doomed = runOf(found.walk, found.inevitableAt);
    const longer = doomed.prefix.length > 0 ? continued(plant, doomed, random) : fromStart();
    return cut(
      longer,
      findViolation(analysis.replay(longer), spec.formula) ?? (doomed.prefix.length || Infinity),
    );
  });
  if (runs.length > 0) return runs;
  const verdict = observer.decide();
  return verdict.kind === "diagnosable" ? [] : [verdict.faulty];
}

/** Random runs that satisfy a specification, about as long as some failing ones. Longer ones would take every line. */
export function simulatePassing(engine: Engine, spec: Specification, failing: readonly Run[]): Run[] {
  const random = seededRandom(SEED);
  const walks = engine.walks(spec.formula);
  const longest = failing.reduce((most, { prefix, loop }) => Math.max(most, prefix.length + loop.length), 1);
  // Where every run fails in the end, the starts of the failing ones are all that is right.
  if (!walks) return failing.map((run) => cut(run, random(run.prefix.length)));
  return sample(engine, () => runOf(walks.random(1 + random(2 * longest), random)));
}

/** A run with some more steps, of which none is a failure by itself, or an error. */
function continued({ graph, space, model }: ExploredPlant, run: Run, random: Random): Run {
  const last = space.idOf(run.prefix.at(-1)?.state ?? run.start);
  const [prefix, failures] = [[...run.prefix], failureEvents(model.specs)];
  graph.addNode(last);
  try {
    for (let node = last, left = MOST_WANDERED; left > 0; left--) {
      const edges = graph.edgesOf(node).filter((edge) => !failures.has(graph.label[edge]));
      if (edges.length === 0) break;
      const edge = edges[random(edges.length)];
      node = graph.target[edge];
      prefix.push({ event: model.events[graph.label[edge]]?.name ?? null, state: space.describe(node) });
    }
  } catch (error) {
    if (!(error instanceof EvaluationFailure)) throw error;
  }
  return { ...run, prefix };
}

function sample({ budget }: Engine, next: () => Run | undefined): Run[] {
  const runs: Run[] = [];
  for (let end = Infinity, run; runs.length < RUNS_OF_EACH_KIND && budget.work < end && (run = next());) {
    runs.push(run);
    end = Math.min(end, budget.work + SAMPLING_WORK);
  }
  return runs;
}

function runOf(walk: Walk, steps = Infinity): Run {
  const positions: Run["prefix"] = [];
  for (const { event, state } of walk) {
    if (positions.length > steps) break;
    positions.push({ event: event?.name ?? null, state: state() });
  }
  return { start: positions[0].state, prefix: positions.slice(1), loop: [] };
}
