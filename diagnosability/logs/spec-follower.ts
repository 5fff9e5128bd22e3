import type { Mask } from "../../automata/graph/mask.ts";
import { productWithTableau } from "../../automata/plant/satisfying-runs.ts";
import { FAULT, NORMAL, statusOfSet, UNEXPLAINED } from "../machine.ts";
import { RunTracker } from "../run-tracker.ts";
import type { SpecRuns } from "../spec-runs.ts";
import { BeliefCache } from "./belief-cache.ts";
import { LogWindow } from "./log-window.ts";
import { ObservedGraph } from "./observed-graph.ts";
import { shortestExplanation, type Path } from "./shortest-explanation.ts";

/** A run that yields a log with an alarm, and the positions from which it has failed. -1 is never. */
export interface AlarmCause {
  readonly observed: ObservedGraph;
  readonly path: Path;
  readonly window: LogWindow;
  readonly inevitableAt: number;
  readonly happensAt: number;
}

/** Keeps the status of one specification along a log, as the generated module does. */
export class SpecFollower {
  /** An index into `STATUSES`. */
  status = NORMAL;
  readonly #observed: ObservedGraph;
  readonly #belief: BeliefCache;
  readonly #isInevitable: (node: number) => boolean;
  readonly #hasHappened: (node: number) => boolean;
  readonly #memory: Memory | undefined;
  #window: LogWindow | undefined;
  /** The symbols that are still to be followed. After an alarm, they only serve its cause. */
  #left = Infinity;

  /** With a memory, it can tell the cause of an alarm. */
  constructor({ plant, spec, stages, indicators }: SpecRuns, mask: Mask, memory?: Memory) {
    const { graph } = indicators;
    const violations =
      memory &&
      new RunTracker(
        plant,
        graph.expandAll(),
        productWithTableau(plant, spec.formula, stages.following).expandAll(),
        graph.workspace,
      );
    this.#isInevitable = (node) => indicators.hasLeft(violations ? violations.followedAt(node) : node);
    this.#hasHappened = (node) => violations?.hasLeft(node) ?? false;
    this.#memory = memory;
    const observed = (this.#observed = new ObservedGraph(violations?.graph ?? graph, mask));
    const doomed = new Uint8Array(observed.graph.nodeCount).map((_, node) => +this.#isInevitable(node));
    this.#belief = new BeliefCache(
      (nodes, symbol, into) => observed.follow(nodes, symbol, into),
      (nodes) => {
        let count = 0;
        for (let i = 0; i < nodes.length; i++) count += doomed[nodes[i]];
        return statusOfSet(nodes.length, count);
      },
    );
    this.reset(0);
  }

  reset(line: number): void {
    this.#belief.set(this.#observed.starts);
    this.#window = this.#memory && new LogWindow(this.#memory.symbols, this.#belief.members, line);
    this.#left = Infinity;
    this.#enter(this.#belief.summary);
  }

  step(symbol: number, line: number): void {
    if (this.#left === 0) return;
    const belief = this.#belief;
    belief.step(symbol);
    this.#left--;
    if (belief.summary === UNEXPLAINED) this.#left = 0;
    else this.#window?.push(symbol, line, belief);
    if (this.status !== FAULT) this.#enter(belief.summary);
  }

  /** At `unexplained`: the symbols that the model would have allowed. */
  expected(): number[] {
    return this.#observed.nextSymbols(this.#belief.membersBeforeLastStep);
  }

  cause(): AlarmCause | undefined {
    const [observed, window] = [this.#observed, this.#window];
    if (this.status !== FAULT || !window) return undefined;
    const path = shortestExplanation(observed, window.start, window.symbols);
    const nodes = [path.start, ...path.edges.map((edge) => observed.graph.target[edge])];
    return {
      observed,
      path,
      window,
      inevitableAt: nodes.findIndex(this.#isInevitable),
      happensAt: nodes.findIndex(this.#hasHappened),
    };
  }

  #enter(status: number): void {
    this.status = status;
    if (status === FAULT) this.#left = this.#memory?.afterAlarm ?? 0;
  }
}

/** How much of a log is kept, in symbols. */
export interface Memory {
  readonly symbols: number;
  /** The cause of an alarm ends this long after it, so that a long log cannot push it out. */
  readonly afterAlarm: number;
}
