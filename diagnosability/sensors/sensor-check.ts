import { edgeAt, type Lasso } from "../../automata/graph/lasso.ts";
import { certain } from "../../automata/graph/shortest-path.ts";
import { findConfusion } from "../confusion.ts";
import { measureDelay, type Delay } from "../delay.ts";
import { NormalObservations } from "../normal-observations.ts";
import type { SpecRuns } from "../spec-runs.ts";
import type { RunPair } from "../tighten.ts";
import { findWorstCase } from "../worst-case.ts";
import type { Candidates } from "./candidates.ts";
import type { Conflict } from "./hitting-set.ts";

/** Tells which sets of sensors suit one prediagnosable specification. All but the mask is built once. */
export class SensorCheck {
  /** The analyses so far. */
  checks = 0;
  readonly runs: SpecRuns;
  readonly #candidates: Candidates;
  readonly #maxDelay: number;
  readonly #sufficient: (readonly number[])[] = [];

  constructor(runs: SpecRuns, candidates: Candidates, maxDelay: number) {
    this.runs = runs;
    this.#candidates = candidates;
    this.#maxDelay = maxDelay;
  }

  /** For a set that is enough. */
  delayWith(chosen: Iterable<number>): Delay {
    return measureDelay(this.#observing(chosen), "always");
  }

  /**
   * Undefined if a set is enough. Otherwise it grows the set as far as it stays too little, and gives the rest.
   * Most sensors join without an analysis, because the last counterexample survives them.
   */
  conflictOf(chosen: ReadonlySet<number>): Conflict | undefined {
    let counterexample = this.#counterexampleWith(chosen);
    if (!counterexample) return undefined;
    const { sensors } = this.#candidates;
    const tooLittle = new Set(chosen);
    const conflict: number[] = [];
    let open = [...sensors.keys()]
      .filter((sensor) => !chosen.has(sensor))
      .sort((a, b) => sensors[a].cost - sensors[b].cost);
    while (open.length > 0) {
      const pair = counterexample;
      if (pair)
        open = open.filter(
          (sensor) => !(this.#looksAlike(pair, [...tooLittle, sensor]) && tooLittle.add(sensor)),
        );
      const next = open.shift();
      if (next === undefined) break;
      counterexample = this.#counterexampleWith(new Set(tooLittle).add(next));
      if (counterexample) tooLittle.add(next);
      else conflict.push(next);
    }
    return conflict;
  }

  #observing(chosen: Iterable<number>): NormalObservations {
    this.checks++;
    return new NormalObservations(this.runs, this.runs.plant.mask(this.#candidates.with(chosen)));
  }

  /** A faulty run that is not detected in time, beside the normal run that hides it. */
  #counterexampleWith(chosen: ReadonlySet<number>): RunPair | undefined {
    if (this.#sufficient.some((known) => known.every((sensor) => chosen.has(sensor)))) return undefined;
    const normal = this.#observing(chosen);
    const found = findConfusion(normal) ?? (this.#maxDelay < Infinity ? this.#tooSlow(normal) : undefined);
    if (!found) this.#sufficient.push([...chosen]);
    return found;
  }

  #tooSlow(normal: NormalObservations): RunPair | undefined {
    const { steps } = measureDelay(normal, "always");
    if (steps <= this.#maxDelay) return undefined;
    const { faulty, normal: other } = findWorstCase(normal, steps);
    const undetected =
      steps === Infinity
        ? faulty
        : { prefix: faulty.prefix.slice(0, Math.floor(this.#maxDelay) - steps), loop: [] };
    return { faulty: undetected, normal: certain(other) };
  }

  /** Whether all that is ever seen of the faulty run is seen of the normal one too. */
  #looksAlike({ faulty, normal }: RunPair, chosen: readonly number[]): boolean {
    const { graph } = this.runs.plant;
    const { events } = this.#candidates.with(chosen);
    const numbers = new Map(events.map(({ symbol }, event) => [symbol, event]));
    numbers.delete(null);
    const seen = (edges: readonly number[]): number[] =>
      edges.flatMap((edge) => numbers.get(events[graph.label[edge]]?.symbol ?? null) ?? []);
    const [a, b] = [faulty, normal].map(({ prefix, loop }): Lasso => ({
      prefix: seen(prefix),
      loop: seen(loop),
    }));
    graph.spend(events.length + faulty.prefix.length + faulty.loop.length);
    if (b.loop.length === 0 && (a.loop.length > 0 || a.prefix.length > b.prefix.length)) return false;
    // Two periodic words that agree for both periods agree forever (Fine and Wilf).
    const length =
      a.loop.length > 0
        ? Math.max(a.prefix.length, b.prefix.length) + a.loop.length + b.loop.length
        : a.prefix.length;
    for (let at = 0; at < length; at++) if (edgeAt(a, at) !== edgeAt(b, at)) return false;
    return true;
  }
}
