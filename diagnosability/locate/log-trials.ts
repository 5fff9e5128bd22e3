import type { Budget } from "../../automata/budget.ts";
import { PairTable } from "../../automata/graph/pair-table.ts";
import type { Seen } from "../../automata/model/observation.ts";
import type { ObservationReader } from "../../automata/plant/observation-reader.ts";
import type { EngineChoice } from "../start-engine.ts";
import type { Change } from "./changes.ts";
import type { Lines } from "./lines.ts";
import { ListedTrials } from "./listed-trials.ts";
import { lettersOf } from "./run-of-log.ts";
import { symbolicTrials } from "./symbolic-trials.ts";
import { LOST, TRYING, UNSTARTED, type Trial } from "./trial.ts";

/** The work that listing gets before diagrams take over: on the model as it is, and at least on each changed one. */
const LISTING_WORK = { first: 10_000_000, least: 300_000 };

/** Gives how many letters of a log are explained. `visit` gets the set before each, and before the first that is not. */
export type Follow = (log: Int32Array, visit?: (set: number, letter: number) => void) => number;

/** Follows some logs through a model, again and again with other changes made. Assumptions play no part. */
export class LogTrials {
  readonly lines: Lines;
  readonly budget: Budget;
  readonly letters: ObservationReader;
  /** Each starts with a first reading, which is empty in a model without signals. */
  readonly logs: readonly Int32Array[];
  /** For each log, how many letters the model explains as it is. */
  readonly explained: readonly number[];
  /** The logs again. Those that fail soonest come first, since most trials fail on them too. */
  readonly #byFailure: readonly Int32Array[];
  readonly #listed: ListedTrials;
  readonly #symbolic: ((changes: readonly Change[]) => Trial) | undefined;
  #allowance: number;

  constructor(lines: Lines, logs: readonly Iterable<Seen>[], budget: Budget, engine: EngineChoice = "auto") {
    this.lines = lines;
    this.budget = budget;
    this.#listed = new ListedTrials(lines, budget);
    const letters = (this.letters = this.#listed.letters);
    this.logs = logs.map((log) => lettersOf(log, letters, lines.model.signals.length > 0));
    this.#symbolic =
      engine === "explicit"
        ? undefined
        : symbolicTrials(lines.model, (letter) => letters.seen(letter), budget);
    const length = this.logs.reduce((sum, log) => sum + log.length, 0);
    this.#allowance = engine === "symbolic" ? 0 : LISTING_WORK.first + length;
    const before = budget.work;
    this.explained = this.run([], (follow) => this.logs.map((log) => follow(log)));
    const work = budget.work - before;
    this.#allowance = work < this.#allowance ? LISTING_WORK.least + work + 2 * length : 0;
    const failsAt = (index: number): number =>
      this.explained[index] < this.logs[index].length ? this.explained[index] : length;
    this.#byFailure = [...this.logs.keys()]
      .sort((a, b) => failsAt(a) - failsAt(b))
      .map((index) => this.logs[index]);
  }

  /** The first log that does not fit. */
  failing(follow: Follow): Int32Array | undefined {
    return this.#byFailure.find((log) => follow(log) < log.length);
  }

  /** Asks a question of the model with some changes. It may be asked twice, and must start no other trial. */
  run<Answer>(changes: readonly Change[], question: (follow: Follow, trial: Trial) => Answer): Answer {
    const ask = (trial: Trial): Answer => {
      // A log repeats itself, so each step is worked out once.
      const [taken, targets] = [new PairTable(), [] as number[]];
      const follow: Follow = (log, visit) => {
        let place = 0;
        for (let set = UNSTARTED; place < log.length; place++) {
          visit?.(set, log[place]);
          set = targets[taken.idOf(set, log[place])] ??= trial.after(set, log[place]);
          if (set === LOST) break;
        }
        this.budget.spend(place + 1, TRYING, 0);
        return place;
      };
      return question(follow, trial);
    };
    if (!this.#symbolic) return ask(this.#listed.start(changes));
    const listed =
      this.#allowance > 0 &&
      this.budget.optionally(this.#allowance, () => ({ answer: ask(this.#listed.start(changes)) }));
    return listed ? listed.answer : ask(this.#symbolic(changes));
  }
}
