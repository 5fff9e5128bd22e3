import type { Budget } from "../budget.ts";
import { ROOT } from "../graph/graph.ts";
import { seededRandom } from "../graph/random-walk.ts";
import type { MealyMachine, System } from "../model/mealy.ts";
import { describeHypothesis, firstSurprise, surpriseIn, type Hypothesis } from "./hypothesis.ts";
import { Learner } from "./learner.ts";
import { TOP, UNASKED } from "./observation-tree.ts";
import { Session, type Cost, type SessionLimits } from "./session.ts";
import { LOST, Watches, type Requirements, type SpecWatch } from "./spec-watch.ts";
import { Tester } from "./tester.ts";

/** By default a hypothesis must pass tests of this many inputs: at least, for each transition, and for each that was sent before. */
const PATIENCE = { least: 20_000, perTransition: 200, perSymbol: 4 };
/** A loop is gone round once more often than there are states, within these bounds. */
const LAPS = { least: 20, most: 200 };
/** Dropping each input of a violation in turn takes the square of its length. */
const LONGEST_SHORTENED = 60;

/** Inputs on which the real system violated a specification. */
export interface Violation {
  spec: string;
  /** After a reset. */
  inputs: string[];
  outputs: string[];
  /** What had been sent when it was first seen. */
  cost: Cost;
}

/** A promise without a deadline that the real system did not keep for as long as a loop was tried. */
export interface Suspicion {
  spec: string;
  /** The inputs after a reset that lead to the loop, and the answers. */
  inputs: string[];
  outputs: string[];
  loop: { inputs: string[]; outputs: string[] };
  laps: number;
}

export interface BlackBoxOptions extends SessionLimits {
  readonly seed: number;
  readonly testSymbols?: number;
  readonly requirements?: Requirements;
  readonly budget: Budget;
  onHypothesis(machine: MealyMachine): Promise<boolean>;
  onViolation(violation: Violation): void;
  onPause(): void;
}

/** Learns a machine and checks it as it goes (Peled, Vardi and Yannakakis, 1999). What it has found can be read at any time. */
export class BlackBox {
  readonly session: Session;
  readonly learner: Learner;
  readonly tester: Tester;
  /** Of the last hypothesis. */
  suspicions: Suspicion[] = [];
  readonly #options: BlackBoxOptions;
  readonly #watches: Watches | undefined;
  /** For the assumptions, and then each specification: the state of its watch since the last reset. */
  readonly #watching: Int32Array;
  readonly #violated = new Map<SpecWatch, { node: number; cost: Cost; isShort?: boolean }>();
  #last: Hypothesis | undefined;

  constructor(system: System, options: BlackBoxOptions) {
    this.#options = options;
    const session = (this.session = new Session(system, options, {
      onReset: () => this.#watching.fill(ROOT),
      onStep: (node) => this.#watch(node),
      onPause: () => options.onPause(),
    }));
    this.learner = new Learner(session.tree, session.ask);
    this.tester = new Tester(session.tree, session.ask, seededRandom(options.seed));
    this.#watches =
      options.requirements && new Watches(options.requirements, session.outputs, options.budget);
    this.#watching = new Int32Array(1 + (this.#watches?.specs.length ?? 0));
  }

  get violations(): Violation[] {
    return Array.from(this.#violated, ([{ spec }, { node, cost }]) => ({
      spec: spec.name,
      ...this.session.trace(node),
      cost,
    }));
  }

  /** Before the first hypothesis: the answers at the start, as far as they are known. */
  get machine(): MealyMachine {
    const { tree, inputs, outputs } = this.session;
    if (this.#last) return describeHypothesis(this.#last, inputs, outputs);
    const transitions = inputs.flatMap((input, index) => {
      const node = tree.child(TOP, index);
      return node === UNASKED ? [] : { from: 0, input, output: outputs[tree.output(node)], to: 0 };
    });
    return { initial: 0, transitions };
  }

  /** It throws `Stop` at a limit, and `Misbehaviour`. */
  async run(): Promise<"converged" | "violated" | "accepted"> {
    for (;;) {
      const hypothesis = (this.#last = await this.learner.hypothesis());
      this.suspicions = [];
      this.tester.passed = { tests: 0, symbols: 0 };
      if (await this.#options.onHypothesis(this.machine)) return "accepted";
      let surprise = await this.#check(hypothesis);
      if (await this.#isSettled()) return "violated";
      const { least, perTransition, perSymbol } = PATIENCE;
      const patience = Math.max(
        least,
        perTransition * hypothesis.next.length,
        perSymbol * this.session.cost.symbols,
      );
      const isNew = (): boolean => [...this.#violated.values()].some(({ isShort }) => !isShort);
      for (
        const symbols = this.#options.testSymbols ?? patience;
        surprise === UNASKED && this.tester.passed.symbols < symbols;
      ) {
        surprise = await this.tester.refute(hypothesis, (passed) => passed >= symbols || isNew());
        if (await this.#isSettled()) return "violated";
      }
      // Shortening a violation asks questions too.
      surprise ||= surpriseIn(this.session.tree, hypothesis);
      if (surprise === UNASKED) return "converged";
      await this.learner.learnFrom(hypothesis, surprise);
    }
  }

  /** Tries on the system what violates a specification in a hypothesis, and gives the node where the two differ, if any. */
  async #check(hypothesis: Hypothesis): Promise<number> {
    const [watches, { tree, ask }] = [this.#watches, this.session];
    let first = UNASKED;
    for (const watch of watches?.specs ?? []) {
      const found = this.#violated.get(watch);
      const inputs = watches?.badPrefix(watch, hypothesis);
      // The watch on every step sees the violation, if the system has it.
      if (inputs && (!found || inputs.length < tree.path(found.node).length)) {
        const surprise = await firstSurprise(tree, ask, hypothesis, inputs);
        first ||= surprise;
      }
      const lasso = inputs || found ? undefined : watches?.badLoop(watch, hypothesis);
      if (!lasso) continue;
      const { prefix, loop } = lasso;
      const laps = Math.min(Math.max(hypothesis.basis.length + 1, LAPS.least), LAPS.most);
      const surprise = await firstSurprise(tree, ask, hypothesis, [
        ...prefix,
        ...Array.from({ length: laps }, () => loop).flat(),
      ]);
      first ||= surprise;
      if (surprise !== UNASKED) continue;
      const seen = this.session.trace(
        [...prefix, ...loop].reduce((node, input) => tree.child(node, input), TOP),
      );
      const lap = { inputs: seen.inputs.splice(prefix.length), outputs: seen.outputs.splice(prefix.length) };
      this.suspicions.push({ spec: watch.spec.name, ...seen, loop: lap, laps });
    }
    return first;
  }

  /** Shortens the violations, and tells whether every requirement has one. A `fault` is meant to happen, and ends nothing. */
  async #isSettled(): Promise<boolean> {
    for (const [watch, found] of this.#violated) {
      if (found.isShort) continue;
      const { tree, ask } = this.session;
      for (
        let place = 0, inputs = tree.inputsTo(found.node);
        place < inputs.length && inputs.length <= LONGEST_SHORTENED;
      ) {
        let node = TOP;
        for (const input of inputs.toSpliced(place, 1)) node = await ask(node, input);
        const shorter = tree.inputsTo(found.node);
        if (shorter.length === inputs.length) place++;
        inputs = shorter;
      }
      found.isShort = true;
      this.#options.onViolation({
        spec: watch.spec.name,
        ...this.session.trace(found.node),
        cost: found.cost,
      });
    }
    const requirements = this.#watches?.specs.filter(({ spec }) => !spec.fault) ?? [];
    return requirements.length > 0 && requirements.every((watch) => this.#violated.has(watch));
  }

  #watch(node: number): void {
    const [watches, states, { tree }] = [this.#watches, this.#watching, this.session];
    if (!watches || states[0] === LOST) return;
    const letter = watches.letterOf(tree.input(node), tree.output(node));
    if ((states[0] = watches.admissible.successor(states[0], letter)) === LOST) return;
    watches.specs.forEach((watch, index) => {
      if (states[index + 1] === LOST) return;
      if ((states[index + 1] = watch.correct.successor(states[index + 1], letter)) === LOST)
        this.#note(watch, node);
    });
  }

  #note(watch: SpecWatch, node: number): void {
    const [found, { tree, cost }] = [this.#violated.get(watch), this.session];
    if (!found) this.#violated.set(watch, { node, cost: { ...cost } });
    else if (node !== found.node && tree.path(node).length < tree.path(found.node).length) found.node = node;
  }
}
