import type { Budget, Stage } from "../budget.ts";
import { ModelError } from "../errors.ts";
import { HIDDEN, ROOT, type Graph } from "../graph/graph.ts";
import type { Lasso } from "../graph/lasso.ts";
import type { Mask } from "../graph/mask.ts";
import { certain, shortestPath } from "../graph/shortest-path.ts";
import { NO_EVENT, symbolsOf, type Component, type Model, type ModelEvent } from "../model.ts";
import { named } from "../names.ts";
import type { Run, State, Step } from "../run.ts";
import { Composer } from "./composer.ts";
import { EvaluationFailure, Evaluator, type NextSteps } from "./evaluator.ts";
import { StateLayout } from "./state-layout.ts";
import { StateStore } from "./state-store.ts";

const COMPOSING: Stage = {
  doing: "composing the plant",
  advice: "narrow the ranges of variables, and leave out components that do not bear on the specifications",
};

const WRITING_RUN: Stage = { doing: "writing out a very long run", advice: "narrow the ranges of variables" };
const WRITING_PLANT: Stage = { doing: "writing out the plant", advice: COMPOSING.advice };
/** The memory of a step as an object, in transitions of a `Graph`. */
const STEP_WEIGHT = 20;

/** Other tools save automata that start nowhere. They can be looked at, but not run. */
export function expectInitialStates(components: readonly Component[]): void {
  const stuck = components.filter(({ initial }) => initial.length === 0);
  if (stuck.length > 0)
    throw new ModelError(
      stuck.map(({ name, span }) => ({
        span,
        message: `${named(name)} has no initial state`,
        hint: "mark one of its states as initial",
      })),
    );
}

/**
 * The reachable states of a model's components running together.
 *
 * The graph's root is no state: its edges lead to the initial states, so that each position of a run, the first
 * too, is one edge. Edges are labelled with events. A deadlock has one edge, to itself. The products built on a
 * plant label their edges with the numbers of the plant's edges.
 */
export class Plant implements NextSteps {
  readonly model: Model;
  readonly graph: Graph;
  readonly evaluator: Evaluator;
  readonly #layout: StateLayout;
  readonly #store: StateStore;
  readonly #deadlocks: ReadonlySet<number>;

  constructor(model: Model, budget: Budget) {
    this.model = model;
    expectInitialStates(model.components);
    this.#layout = new StateLayout(model);
    this.#store = new StateStore(this.#layout.wordCount);
    this.evaluator = new Evaluator(model, this.#layout, this.#store, this);
    const composer = new Composer(model, this.#layout, this.#store, this.evaluator, {
      budget,
      stage: COMPOSING,
    });
    this.graph = composer.graph;
    this.#deadlocks = composer.deadlocks;
    this.explainingFailures(() => this.graph.expandAll());
  }

  get stateCount(): number {
    return this.graph.nodeCount - 1;
  }

  get transitionCount(): number {
    return this.graph.edgeCount - this.graph.edgeEnd[ROOT] - this.#deadlocks.size;
  }

  get deadlockCount(): number {
    return this.#deadlocks.size;
  }

  /** The mask that gives each edge a symbol of its own. */
  get fullView(): Mask {
    return { symbolCount: this.graph.edgeCount };
  }

  /** The mask of this plant's model, or of one that observes the same events differently. */
  mask(model: Model = this.model): Mask {
    const numberOf = new Map(symbolsOf(model).map((symbol, index) => [symbol, index]));
    const ofEvent = model.events.map(({ symbol }) =>
      symbol === null ? HIDDEN : certain(numberOf.get(symbol)),
    );
    const { label, edgeCount } = this.graph;
    const symbolOf = new Int32Array(edgeCount);
    for (let edge = 0; edge < edgeCount; edge++) {
      symbolOf[edge] = label[edge] === NO_EVENT ? HIDDEN : ofEvent[label[edge]];
    }
    return { symbolOf, symbolCount: numberOf.size };
  }

  isDeadlock(state: number): boolean {
    return this.#deadlocks.has(state);
  }

  canTake(state: number, events: ReadonlySet<number>): boolean {
    const { edgeStart, edgeEnd, label } = this.graph;
    for (let edge = edgeStart[state]; edge < edgeEnd[state]; edge++) if (events.has(label[edge])) return true;
    return false;
  }

  eventOf(edge: number): ModelEvent | undefined {
    const event = this.graph.label[edge];
    return event === NO_EVENT ? undefined : this.model.events[event];
  }

  /** The number of a component's state or, after the components, the value of a variable. */
  field(state: number, field: number): number {
    return this.#layout.read(this.#store.words, state * this.#store.width, field);
  }

  describeState(state: number): State {
    return this.#layout.describe(this.#store.words, state * this.#store.width);
  }

  /** The run along some edges, the first of which leaves the root. */
  describeRun({ prefix, loop }: Lasso): Run {
    const { target, workspace } = this.graph;
    const length = prefix.length + loop.length;
    workspace.budget.hold(
      WRITING_RUN,
      Math.min(length, this.stateCount),
      length * STEP_WEIGHT + Math.min(length, this.stateCount) * this.#layout.fieldCount,
    );
    // A long run passes the same states again and again.
    const states = new Map<number, State>();
    const step = (edge: number): Step => {
      const state = states.get(target[edge]) ?? this.describeState(target[edge]);
      states.set(target[edge], state);
      return { event: this.eventOf(edge)?.name ?? null, state };
    };
    return {
      start: this.describeState(target[prefix[0]]),
      prefix: prefix.slice(1).map(step),
      loop: loop.map(step),
    };
  }

  /** For code that is about to make an object of each state and step. */
  expectRoomForObjects(): void {
    const { nodeCount, edgeCount, workspace } = this.graph;
    workspace.budget.hold(
      WRITING_PLANT,
      this.stateCount,
      edgeCount * STEP_WEIGHT + nodeCount * this.#layout.fieldCount,
    );
  }

  /** Runs a task that evaluates expressions, and reports a failure with a shortest run that leads to it. */
  explainingFailures<Result>(task: () => Result): Result {
    try {
      return task();
    } catch (error) {
      if (!(error instanceof EvaluationFailure)) throw error;
      const graph = this.graph.freeze();
      const prefix = certain(shortestPath(graph, ROOT, (edge) => graph.target[edge] === error.state));
      throw new ModelError([{ ...error.finding, run: this.describeRun({ prefix, loop: [] }) }]);
    }
  }
}
