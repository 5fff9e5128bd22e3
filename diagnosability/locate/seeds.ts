import type { Stage } from "../../automata/budget.ts";
import { ROOT } from "../../automata/graph/graph.ts";
import { IntList } from "../../automata/graph/int-list.ts";
import { SequenceTable } from "../../automata/graph/sequence-table.ts";
import { ComponentSearch } from "../../automata/graph/strong-components.ts";
import { addTo, kept } from "../../automata/model/lists.ts";
import type { Specification } from "../../automata/model/model.ts";
import type { Plant } from "../../automata/plant/plant.ts";
import { TakenTransitions } from "../../automata/plant/taken-transitions.ts";
import { AdmissibleRuns } from "../explicit/admissible-runs.ts";
import { SpecRuns } from "../explicit/spec-runs.ts";
import type { Line, Lines } from "./lines.ts";

const LONGEST_SEED = 3;
const SEEDING: Stage = { doing: "looking for seeds", advice: "look at fewer specifications with --only" };

/** A strongly connected part of the runs that are no indicators. */
interface Region {
  /** For each line, the regions that a step with it leads to. */
  readonly onwards: Map<Line | undefined, Set<number>>;
  /** The lines of the steps that make a run an indicator. */
  readonly failing: Set<Line>;
}

/**
 * Gives the shortest sequences of lines after which a failure is inevitable (Li, 2013). Among the runs that have taken
 * the others and are no indicators yet, some step takes the last line, and every such step makes one.
 */
export function seedFinder(plant: Plant, lines: Lines): (spec: Specification) => Line[][] {
  const admissible = new AdmissibleRuns(plant);
  const taken = new TakenTransitions(plant);
  const ofEdge: Line[][] = [];
  const linesOf = (source: number, edge: number): Line[] =>
    (ofEdge[edge] ??= lines.of(taken.of(source, edge)));
  return (spec) => {
    const { regions, first } = plant.explainingFailures(() =>
      regionsOf(new SpecRuns(admissible, spec), linesOf),
    );
    const sets = new SequenceTable();
    const spend = (work: number): void => {
      plant.graph.workspace.budget.spend(work, SEEDING, sets.size);
      plant.graph.workspace.budget.hold(SEEDING, sets.size, sets.itemCount);
    };
    const closureOf = (start: Iterable<number>): number => {
      const reached = new Set(start);
      const list = new IntList();
      for (const region of reached) {
        list.push(region);
        for (const next of regions[region].onwards.get(undefined) ?? []) reached.add(next);
      }
      list.makeSet();
      spend(10 * list.length);
      return sets.idOf(list.items, list.length);
    };

    let prefixes = new Map<number, Line[][]>([[closureOf([first]), [[]]]]);
    const met = new Set(prefixes.keys());
    for (let length = 1; length <= LONGEST_SEED; length++) {
      const seeds: Line[][] = [];
      const steps = [...prefixes].map(([set, ways]) => {
        const [targets, failing] = [new Map<Line | undefined, number[]>(), new Set<Line>()];
        for (const region of sets.view(set)) {
          spend(10 * regions[region].onwards.size);
          for (const line of regions[region].failing) failing.add(line);
          for (const [line, some] of regions[region].onwards)
            for (const next of some) addTo(targets, line, next);
        }
        for (const line of failing)
          if (!targets.has(line)) for (const way of ways) seeds.push([...way, line]);
        return { ways, targets: failing.size > 0 && length < LONGEST_SEED ? targets : [] };
      });
      if (seeds.length > 0) return seeds.sort(inWrittenOrder);
      prefixes = new Map();
      for (const { ways, targets } of steps) {
        for (const [line, some] of targets) {
          const set = line && closureOf(some);
          // A shorter sequence that leads to the same runs has the same seeds, but shorter.
          if (!line || set === undefined || met.has(set)) continue;
          for (const way of ways) addTo(prefixes, set, [...way, line]);
        }
      }
      for (const set of prefixes.keys()) met.add(set);
    }
    return [];
  };
}

/** The regions, with the steps of all lines together under `undefined`, and the region of the root. */
function regionsOf(
  runs: SpecRuns,
  linesOf: (source: number, edge: number) => Line[],
): { regions: Region[]; first: number } {
  const { indicators, plant } = runs;
  const { graph } = indicators;
  const search = new ComponentSearch(graph);
  search.visit(ROOT);
  const regions: Region[] = [];
  const inPlant = new Int32Array(graph.nodeCount).fill(-1);
  const queue = new IntList();
  inPlant[ROOT] = ROOT;
  queue.push(ROOT);
  for (let i = 0; i < queue.length; i++) {
    const node = queue.items[i];
    const region = (regions[search.componentOf(node)] ??= { onwards: new Map(), failing: new Set() });
    for (let edge = graph.edgeStart[node]; edge < graph.edgeEnd[node]; edge++) {
      const [target, step] = [graph.target[edge], graph.label[edge]];
      const lines = linesOf(inPlant[node], step);
      graph.spend(10);
      if (indicators.hasLeft(target)) {
        for (const line of lines) region.failing.add(line);
        continue;
      }
      for (const line of [undefined, ...lines])
        kept(region.onwards, line, () => new Set()).add(search.componentOf(target));
      if (inPlant[target] >= 0) continue;
      inPlant[target] = plant.graph.target[step];
      queue.push(target);
    }
  }
  return { regions, first: search.componentOf(ROOT) };
}

function inWrittenOrder(a: readonly Line[], b: readonly Line[]): number {
  const place = a.findIndex((line, i) => line !== b[i]);
  return place < 0 ? 0 : a[place].index - b[place].index;
}
