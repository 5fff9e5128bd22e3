import { ROOT, type Graph } from "../automata/graph/graph.ts";
import { edgeAt, type Lasso } from "../automata/graph/lasso.ts";
import { productWithTableau } from "../automata/plant/satisfying-runs.ts";
import type { SpecRuns } from "./spec-runs.ts";

/** Positions in a run, counting on through the laps of its loop. */
export interface FailurePoints {
  /** Where it becomes an indicator. */
  inevitableAt?: number;
  /** Where it has violated the formula, whatever any plant might do next. */
  happensAt?: number;
}

export function findFailurePoints({ plant, spec, healthy, stages }: SpecRuns, run: Lasso): FailurePoints {
  const inevitableAt = positionOfLeaving(healthy, run);
  if (inevitableAt === undefined) return {};
  const happensAt = positionOfLeaving(productWithTableau(plant, spec.formula, stages.following), run);
  return happensAt === undefined ? { inevitableAt } : { inevitableAt, happensAt };
}

/** The first position at which a graph of the plant's edges cannot follow a run. */
function positionOfLeaving(graph: Graph, run: Lasso): number | undefined {
  const { prefix, loop } = run;
  const atLapStart = new Set<string>();
  let nodes = [ROOT];
  for (let position = 0; position < prefix.length || loop.length > 0; position++) {
    if (position >= prefix.length && (position - prefix.length) % loop.length === 0) {
      const key = nodes.sort().join();
      if (atLapStart.has(key)) break;
      atLapStart.add(key);
    }
    const step = edgeAt(run, position);
    const next = new Set<number>();
    for (const node of nodes) {
      graph.expand(node);
      for (
        let edge = graph.firstEdgeFrom(node, step);
        edge < graph.edgeEnd[node] && graph.label[edge] === step;
        edge++
      ) {
        next.add(graph.target[edge]);
      }
    }
    graph.spend(nodes.length);
    if (next.size === 0) return position;
    nodes = [...next];
  }
  return undefined;
}
