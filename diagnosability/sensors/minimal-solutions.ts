import TinyQueue from "tinyqueue";
import type { Workspace } from "../../automata/graph/graph.ts";
import { lightestHittingSet, type Conflict, type HittingSet } from "./hitting-set.ts";

/** The sets that have all of some elements and none of some others, with the lightest that may be a solution. */
interface Region extends HittingSet {
  readonly included: readonly number[];
  readonly excluded: ReadonlySet<number>;
}

/** Costs are compared to nine decimals. */
const COST_UNITS = 1e9;
/** The memory of a region, in transitions of a `Graph`. */
const REGION_WEIGHT = 100;

/**
 * The minimal solutions of a monotone problem, cheapest first, by implicit hitting sets (Moreno-Centeno and Karp,
 * 2013). `conflictOf` gives undefined for a solution, and otherwise elements outside the set of which every solution
 * has one. What is left after a solution is split into regions as by Lawler (1972).
 */
export class MinimalSolutions {
  readonly #weights: readonly bigint[];
  readonly #conflictOf: (chosen: ReadonlySet<number>) => Conflict | undefined;
  readonly #workspace: Workspace;
  readonly #conflicts: Conflict[] = [];
  readonly #found: (readonly number[])[] = [];
  readonly #regions = new TinyQueue<Region>([], (a, b) => Number(a.weight - b.weight));

  constructor(
    costs: readonly number[],
    conflictOf: (chosen: ReadonlySet<number>) => Conflict | undefined,
    workspace: Workspace,
  ) {
    // Among equal costs the smaller set is lighter, so that a free element is not taken needlessly.
    this.#weights = costs.map(
      (cost) => BigInt(Math.round(cost * COST_UNITS)) * BigInt(costs.length + 1) + 1n,
    );
    this.#conflictOf = conflictOf;
    this.#workspace = workspace;
    this.#add([], new Set());
  }

  get isExhausted(): boolean {
    return this.#regions.length === 0;
  }

  next(): readonly number[] | undefined {
    for (let region; (region = this.#regions.pop());) {
      const chosen = new Set(region.elements);
      const isStale = this.#conflicts.some((conflict) => !conflict.some((element) => chosen.has(element)));
      const earlier = this.#found.find((solution) => solution.every((element) => chosen.has(element)));
      this.#spend(this.#conflicts.length + this.#found.length);
      const conflict = isStale || earlier ? undefined : this.#conflictOf(chosen);
      if (conflict) this.#conflicts.push(conflict);
      if (conflict || isStale) {
        this.#add(region.included, region.excluded);
        continue;
      }
      const solution = earlier ?? region.elements.toSorted((a, b) => a - b);
      this.#splitAround(solution, region);
      if (earlier) continue;
      this.#found.push(solution);
      return solution;
    }
    return undefined;
  }

  /** The part of a region that does not contain a solution. */
  #splitAround(solution: readonly number[], { included, excluded }: Region): void {
    const free = solution.filter((element) => !included.includes(element));
    free.forEach((element, i) =>
      this.#add([...included, ...free.slice(0, i)], new Set(excluded).add(element)),
    );
  }

  #add(included: readonly number[], excluded: ReadonlySet<number>): void {
    const open = this.#conflicts.filter(
      (conflict) => !conflict.some((element) => included.includes(element)),
    );
    const best = lightestHittingSet(
      open.map((conflict) => conflict.filter((element) => !excluded.has(element))),
      this.#weights,
      (work) => this.#spend(work),
    );
    if (!best) return;
    const weight = included.reduce((sum, element) => sum + this.#weights[element], best.weight);
    this.#regions.push({ included, excluded, elements: [...included, ...best.elements], weight });
  }

  #spend(work: number): void {
    const { budget, stage } = this.#workspace;
    budget.spend(work, stage, this.#found.length);
    budget.hold(stage, this.#found.length, (this.#regions.length + this.#found.length) * REGION_WEIGHT);
  }
}
