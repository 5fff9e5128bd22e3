import type { Budget, Stage } from "../budget.ts";
import { determinise } from "../graph/determinise.ts";
import { Graph, HIDDEN, ROOT } from "../graph/graph.ts";
import { findAcceptingLasso } from "../graph/lasso.ts";
import type { Mask } from "../graph/mask.ts";
import { PairTable } from "../graph/pair-table.ts";
import { shortestPath } from "../graph/shortest-path.ts";
import { isSafety } from "../ltl/atoms.ts";
import { combine, operation, type Expression } from "../model/expression.ts";
import { ModelError } from "../model/errors.ts";
import { NO_EVENT, type Model, type Specification } from "../model/model.ts";
import { Plant } from "../plant/plant.ts";
import { satisfyingRuns } from "../plant/satisfying-runs.ts";
import type { Hypothesis } from "./hypothesis.ts";

const WATCHING: Stage = {
  doing: "checking the specifications on a hypothesis",
  advice: "split the formulas, and shorten their bounds",
};

/** The state of a watch on a trace that no run yields. */
export const LOST = -1;

/** The specifications over a system that can do anything: one state, with an event for each input and output. */
export interface Requirements {
  readonly model: Model;
  /** For each input, the event of each of some outputs, and last that of any other. */
  readonly events: readonly (readonly number[])[];
  readonly outputs: readonly string[];
}

export interface SpecWatch {
  readonly spec: Specification;
  /** It follows a trace by its letters for as long as the specification can still be kept. */
  readonly correct: Graph;
  /** For a promise without a deadline: the runs that break it. */
  readonly faulty?: Graph;
}

/** Tells of traces, and of hypotheses, whether they violate specifications. A letter is an input with an output. */
export class Watches {
  readonly specs: readonly SpecWatch[];
  /** It follows a trace for as long as that keeps to the assumptions. */
  readonly admissible: Graph;
  readonly #requirements: Requirements;
  readonly #outputs: readonly string[];
  readonly #columns: number[] = [];
  readonly #mask: Required<Mask>;
  readonly #budget: Budget;

  /** `outputs` grows as the system shows more. */
  constructor(requirements: Requirements, outputs: readonly string[], budget: Budget) {
    this.#requirements = requirements;
    this.#outputs = outputs;
    this.#budget = budget;
    const { model, events } = requirements;
    const plant = new Plant(model, budget);
    const own = new Set(events.flat());
    const symbolOf = plant.graph.label
      .slice(0, plant.graph.edgeCount)
      .map((event) => (event !== NO_EVENT && own.has(event) ? event : HIDDEN));
    const mask = (this.#mask = { symbolOf, symbolCount: model.events.length });
    const runsWith = (...formulas: Expression[]): Graph =>
      satisfyingRuns(
        plant,
        combine("&", [...model.assumptions.map(({ formula }) => formula), ...formulas]),
        WATCHING,
      ).graph;
    const watchOf = (runs: Graph): Graph => determinise(runs, mask, runs.workspace).graph;
    const admissible = runsWith();
    if (!admissible.hasEdges(ROOT))
      throw new ModelError([
        {
          span: model.assumptions.at(0)?.span,
          message: "no system can keep to the assumptions",
          hint: "weaken or remove one of them",
        },
      ]);
    this.admissible = watchOf(admissible);
    const goesOn = operation("G", [
      operation("F", [
        combine(
          "|",
          Array.from(own, (event): Expression => ({ kind: "event", event })),
        ),
      ]),
    ]);
    this.specs = model.specs.map((spec) => ({
      spec,
      correct: watchOf(runsWith(spec.formula)),
      faulty:
        spec.language || isSafety(spec.formula)
          ? undefined
          : runsWith(operation("!", [spec.formula]), goesOn),
    }));
  }

  letterOf(input: number, output: number): number {
    const { events, outputs } = this.#requirements;
    const column = (this.#columns[output] ??= outputs.indexOf(this.#outputs[output].normalize("NFC")));
    return events[input][column < 0 ? outputs.length : column];
  }

  /** The shortest inputs after which a hypothesis has violated a specification, whatever comes next. */
  badPrefix({ correct }: SpecWatch, { next, output, inputCount }: Hypothesis): number[] | undefined {
    const [watches, pairs] = [new PairTable(), new PairTable()];
    pairs.idOf(0, watches.idOf(ROOT, ROOT));
    const graph: Graph = new Graph({ budget: this.#budget, stage: WATCHING }, (pair) => {
      const [state, allowed, kept] = [
        pairs.left[pair],
        watches.left[pairs.right[pair]],
        watches.right[pairs.right[pair]],
      ];
      for (let input = 0; input < inputCount; input++) {
        const letter = this.letterOf(input, output[state * inputCount + input]);
        const after = this.admissible.successor(allowed, letter);
        if (after !== LOST)
          graph.addEdge(
            pairs.idOf(
              next[state * inputCount + input],
              watches.idOf(after, correct.successor(kept, letter)),
            ),
            input,
          );
      }
    });
    return shortestPath(graph, ROOT, (edge) => watches.right[pairs.right[graph.target[edge]]] === LOST)?.map(
      (edge) => graph.label[edge],
    );
  }

  /** Inputs, and a loop of more, on which a hypothesis breaks a promise forever. */
  badLoop(
    { faulty }: SpecWatch,
    { next, output, inputCount }: Hypothesis,
  ): { prefix: number[]; loop: number[] } | undefined {
    if (!faulty) return undefined;
    const pairs = new PairTable();
    pairs.idOf(0, ROOT);
    const addEdges = (pair: number): void => {
      const state = pairs.left[pair];
      const inputs = new Map(
        Array.from({ length: inputCount }, (_, input) => [
          this.letterOf(input, output[state * inputCount + input]),
          input,
        ]),
      );
      for (const edge of faulty.edgesOf(pairs.right[pair])) {
        const letter = this.#mask.symbolOf[faulty.label[edge]];
        const input = letter === HIDDEN ? HIDDEN : inputs.get(letter);
        if (input === undefined) continue;
        graph.addEdge(
          pairs.idOf(input === HIDDEN ? state : next[state * inputCount + input], faulty.target[edge]),
          input,
          faulty.pending(edge),
        );
      }
    };
    const graph: Graph = new Graph({ budget: this.#budget, stage: WATCHING }, addEdges, faulty.pendingSets);
    const lasso = findAcceptingLasso(graph, () => true);
    const inputsOf = (edges: readonly number[]): number[] =>
      edges.map((edge) => graph.label[edge]).filter((input) => input !== HIDDEN);
    return lasso && { prefix: inputsOf(lasso.prefix), loop: inputsOf(lasso.loop) };
  }
}
