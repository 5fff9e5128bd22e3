import { Graph, HIDDEN, ROOT } from "../../automata/graph/graph.ts";
import { PairTable } from "../../automata/graph/pair-table.ts";
import { shortestPath } from "../../automata/graph/shortest-path.ts";
import { NO_SYMBOL, NO_VALUES, type Seen } from "../../automata/model/observation.ts";
import type { Run } from "../../automata/model/run.ts";
import { ObservationReader } from "../../automata/plant/observation-reader.ts";
import type { ExploredPlant } from "../explored-plant.ts";

/** A log with a first reading, which is empty in a model without signals. */
export function lettersOf(log: Iterable<Seen>, reader: ObservationReader, hasSignals: boolean): Int32Array {
  const start = hasSignals ? [] : [{ symbol: NO_SYMBOL, values: NO_VALUES }];
  return Int32Array.from([...start, ...log], (seen) => reader.letterFor(seen));
}

/** A shortest run from an initial state that yields a log, within any bound on faults. */
export function runOfLog(plant: ExploredPlant, log: Iterable<Seen>): Run | undefined {
  const reader = new ObservationReader(plant.space);
  const letters = lettersOf(log, reader, plant.model.signals.length > 0);
  const pairs = new PairTable();
  pairs.idOf(ROOT, 0);
  const graph: Graph = new Graph(plant.graph.workspace, (pair) => {
    const [node, place] = [pairs.left[pair], pairs.right[pair]];
    for (const edge of plant.graph.edgesOf(node)) {
      const target = plant.graph.target[edge];
      const letter = reader.letterOf(plant.stateOf(node), plant.eventOf(edge), plant.stateOf(target));
      if (letter === HIDDEN || letter === letters[place])
        graph.addEdge(pairs.idOf(target, letter === HIDDEN ? place : place + 1), edge);
    }
  });
  return plant.explainingFailures(() => {
    const path = shortestPath(graph, ROOT, (edge) => pairs.right[graph.target[edge]] === letters.length);
    return path && plant.describe({ prefix: path.map((edge) => graph.label[edge]), loop: [] });
  });
}
