import type { Budget } from "../../automata/budget.ts";
import { HIDDEN, ROOT } from "../../automata/graph/graph.ts";
import { grown, IntList } from "../../automata/graph/int-list.ts";
import { PairTable } from "../../automata/graph/pair-table.ts";
import { SequenceTable } from "../../automata/graph/sequence-table.ts";
import { kept } from "../../automata/model/lists.ts";
import { NO_EVENT } from "../../automata/model/model.ts";
import { NO_VALUES } from "../../automata/model/observation.ts";
import { EvaluationFailure } from "../../automata/plant/evaluator.ts";
import { initialStates } from "../../automata/plant/initial-states.ts";
import { ObservationReader } from "../../automata/plant/observation-reader.ts";
import { StateSpace } from "../../automata/plant/state-space.ts";
import { ChangedSteps } from "./changed-steps.ts";
import type { Change } from "./changes.ts";
import type { Lines } from "./lines.ts";
import { TRYING, UNSTARTED, type Trial } from "./trial.ts";

/** Past this many numbers, the steps that earlier trials worked out are dropped. */
const MOST_REMEMBERED = 1 << 23;
/** A step is its letter, its event and its target. */
const STEP_SIZE = 3;

/** Trials that list states. They share the steps that they work out. */
export class ListedTrials {
  readonly lines: Lines;
  readonly space: StateSpace;
  readonly budget: Budget;
  readonly letters: ObservationReader;
  /** The steps of row `r` run from `starts[r]` to `starts[r + 1]`. Read them anew after `rowOf`. */
  steps = new IntList();
  starts = new IntList();
  /** The rows that lack a step for being an error. */
  erring = new Set<number>();
  readonly #changed: ChangedSteps;
  /** A row is a state, and the changes that make a difference there. Most states have none, so trials share them. */
  #rows = new PairTable();
  readonly #numbers = new Map<Change, number>();
  readonly #combinations = new Map<string, number>([["", 0]]);
  #marks: Int32Array = new Int32Array(16);
  #mark = 0;

  constructor(lines: Lines, budget: Budget) {
    this.lines = lines;
    this.budget = budget;
    this.space = new StateSpace(lines.model);
    this.letters = new ObservationReader(this.space);
    this.#changed = new ChangedSteps(lines, this.space, (work) => this.spend(work));
    this.starts.push(0);
  }

  spend(work: number): void {
    this.budget.spend(work, TRYING, this.space.store.count);
  }

  hold(entries: number): void {
    this.budget.hold(TRYING, this.space.store.count, entries + this.steps.length);
  }

  /** It ends any earlier trial. */
  start(changes: readonly Change[]): Trial {
    if (this.steps.length > MOST_REMEMBERED || this.#rows.size >= this.starts.length) {
      [this.#rows, this.erring] = [new PairTable(), new Set()];
      [this.steps.length, this.starts.length] = [0, 1];
    }
    return new ListedTrial(this, changes);
  }

  /** Gives the row of a state's steps under some changes. */
  rowFinder(changes: readonly Change[]): (state: number) => number {
    const numbers = changes.map((change) => kept(this.#numbers, change, () => this.#numbers.size));
    const places = changes.flatMap(({ at }, index) =>
      at.map(({ component, from }) => [component, from, 1 << index]),
    );
    // Where one of the components that keep an event has no move on it, it does not matter which others have it.
    const shared = changes.flatMap(({ participants = [] }, index) =>
      participants.flatMap((some, event) => {
        const before = this.space.participants[event];
        return some.join() === before.join()
          ? []
          : { event, keeping: some.filter((one) => before.includes(one)), bit: 1 << index };
      }),
    );
    const combinations = [0];
    return (state) => {
      let active = 0;
      for (const { event, keeping, bit } of state === ROOT ? [] : shared)
        if (keeping.every((one) => this.lines.leaving(one, this.space.field(state, one)).has(event)))
          active |= bit;
      if (state !== ROOT)
        for (const place of places) if (this.space.field(state, place[0]) === place[1]) active |= place[2];
      const isActive = (_: unknown, index: number): boolean => (active & (1 << index)) !== 0;
      combinations[active] ??= kept(
        this.#combinations,
        numbers.filter(isActive).sort().join(),
        () => this.#combinations.size,
      );
      const row = this.#rows.idOf(state, combinations[active]);
      if (row + 1 === this.starts.length) this.#addRow(row, state, changes.filter(isActive));
      return row;
    };
  }

  /** Adds to a list of states all that they reach by hidden steps, or by any, and makes it a set. */
  close(states: IntList, rowOf: (state: number) => number, takesAny: boolean): void {
    const mark = ++this.#mark;
    const isNew = (state: number): boolean => {
      if (state >= this.#marks.length) this.#marks = grown(this.#marks, state + 1);
      if (this.#marks[state] === mark) return false;
      this.#marks[state] = mark;
      return true;
    };
    states.makeSet();
    for (const state of states.view()) isNew(state);
    for (let i = 0; i < states.length; i++) {
      const row = rowOf(states.items[i]);
      const [{ items }, end] = [this.steps, this.starts.items[row + 1]];
      for (let at = this.starts.items[row]; at < end; at += STEP_SIZE)
        if ((takesAny || items[at] === HIDDEN) && isNew(items[at + 2])) states.push(items[at + 2]);
    }
    states.makeSet();
    this.spend(4 * states.length + 1);
  }

  /** The letter of a step, or undefined if reading a signal there is an error. */
  letterOf(from: number, event: number, to: number): number | undefined {
    try {
      return this.letters.letterOf(from, event, to);
    } catch (error) {
      if (error instanceof EvaluationFailure) return undefined;
      throw error;
    }
  }

  #addRow(row: number, state: number, changes: readonly Change[]): void {
    const { model, layout, store } = this.space;
    const add = (event: number, target: number): void => {
      const letter = this.letterOf(state, event, target);
      if (letter === undefined) return void this.erring.add(row);
      this.steps.push(letter);
      this.steps.push(event);
      this.steps.push(target);
      this.hold(0);
    };
    const { errors } = this.#changed;
    if (state !== ROOT) this.#changed.forEach(state, changes, add);
    else {
      const words = new Int32Array(store.width);
      for (const values of initialStates(model, (work) => this.spend(work))) {
        values.forEach((value, field) => layout.write(words, field, value));
        add(NO_EVENT, store.idOf(words));
      }
    }
    if (this.#changed.errors > errors) this.erring.add(row);
    this.starts.push(this.steps.length);
  }
}

class ListedTrial implements Trial {
  readonly changes: readonly Change[];
  readonly sets = new SequenceTable();
  readonly rowOf: (state: number) => number;

  readonly #trials: ListedTrials;

  readonly #next = new IntList();

  constructor(trials: ListedTrials, changes: readonly Change[]) {
    this.changes = changes;
    this.#trials = trials;
    this.rowOf = trials.rowFinder(changes);
    // These become `LOST` and `UNSTARTED`.
    this.sets.idOf(NO_VALUES, 0);
    this.sets.idOf(Int32Array.of(ROOT), 1);
  }

  localsIn(set: number): number[][] {
    const { space } = this.#trials;
    const states = set === UNSTARTED ? this.#reachable() : this.sets.view(set);
    this.#trials.spend(states.length * space.model.components.length);
    return space.model.components.map((_, component) => [
      ...new Set(states.map((state) => space.field(state, component))),
    ]);
  }

  #reachable(): Int32Array {
    const states = new IntList();
    states.push(ROOT);
    this.#trials.close(states, this.rowOf, true);
    return states.view().subarray(1);
  }

  choicesFrom(set: number): number {
    const letters = new Set<number>();
    this.#forEachStep(set, (letter) => letters.add(letter));
    letters.delete(HIDDEN);
    return letters.size;
  }
  hasMetError(): boolean {
    const { erring } = this.#trials;
    const { items, itemCount } = this.sets;
    return erring.size > 0 && items.subarray(0, itemCount).some((state) => erring.has(this.rowOf(state)));
  }

  #forEachStep(set: number, visit: (letter: number, target: number) => void): void {
    const trials = this.#trials;
    const states = this.sets.view(set);
    for (let i = 0; i < states.length; i++) {
      const row = this.rowOf(states[i]);
      const [{ items }, end] = [trials.steps, trials.starts.items[row + 1]];
      for (let at = trials.starts.items[row]; at < end; at += STEP_SIZE) visit(items[at], items[at + 2]);
    }
    trials.spend(4 * states.length);
  }

  after(set: number, letter: number): number {
    const [trials, next] = [this.#trials, this.#next];
    next.length = 0;
    if (set === UNSTARTED && trials.space.model.joinsAnywhere) {
      for (const state of this.#reachable())
        if (trials.letterOf(ROOT, NO_EVENT, state) === letter) next.push(state);
    } else this.#forEachStep(set, (shown, target) => shown === letter && next.push(target));
    trials.close(next, this.rowOf, false);
    trials.hold(this.sets.itemCount);
    return this.sets.idOf(next.items, next.length);
  }
}
