import type { Expression } from "../../automata/model/expression.ts";
import { addTo, kept } from "../../automata/model/lists.ts";
import { NO_EVENT } from "../../automata/model/model.ts";
import { EvaluationFailure, Evaluator, type Compiled } from "../../automata/plant/evaluator.ts";
import type { StateSpace } from "../../automata/plant/state-space.ts";
import { ANYWHERE, assignedBy, type Change, type Move } from "./changes.ts";
import type { Lines } from "./lines.ts";

type Step = Pick<Move, "to" | "guard" | "updates">;

/**
 * The steps of a model with some changes made. Unlike the composer it has moves that may do anything, and it leaves
 * out a step that would be an error. `enabled` reads the changed model.
 */
export class ChangedSteps {
  /** How many steps were left out for being errors. */
  errors = 0;
  readonly #lines: Lines;
  readonly #space: StateSpace;
  readonly #spend: (work: number) => void;
  /** For each component, the variables that it assigns anywhere. */
  readonly #assigned: readonly number[][];
  readonly #evaluator: Evaluator;
  readonly #compiled = new Map<Expression, Compiled>();
  /** With a width of 0 every number stands for these words, and a new number makes props forget their last value. */
  readonly #source: { words: Int32Array; width: number };
  #visits = 0;
  /** For each component, its moves from the state being visited. */
  readonly #moves: ReadonlyMap<number, readonly Step[]>[] = [];
  readonly #enabled = new Map<number, boolean>();
  #participants: readonly (readonly number[])[] = [];

  constructor(lines: Lines, space: StateSpace, spend: (work: number) => void) {
    this.#lines = lines;
    this.#space = space;
    this.#spend = spend;
    this.#assigned = space.model.components.map(assignedBy);
    this.#source = { words: new Int32Array(space.store.width), width: 0 };
    this.#evaluator = new Evaluator(space.model, space.layout, this.#source, {
      canTake: (_, events): boolean => [...events].some((event) => this.#isEnabled(event)),
      isDeadlock(): never {
        throw new Error("no guard reads `deadlock`");
      },
    });
  }

  forEach(state: number, changes: readonly Change[], visit: (event: number, target: number) => void): void {
    const { store, model, allows } = this.#space;
    const participants = (this.#participants =
      changes.find((change) => change.participants)?.participants ?? this.#space.participants);
    this.#source.words.set(store.words.subarray(state * store.width, (state + 1) * store.width));
    this.#visits++;
    this.#enabled.clear();
    this.#spend(4 * model.components.length);
    for (let component = 0; component < model.components.length; component++)
      this.#moves[component] = this.#movesOf(component, this.#space.field(state, component), changes);
    this.#moves.forEach((moves, component) => {
      for (const event of moves.keys()) {
        const movers = event === NO_EVENT ? [component] : participants[event];
        if (movers[0] !== component) continue;
        this.#someTarget(movers, event, (words) => {
          if (!allows || allows(words)) visit(event, store.idOf(words));
          return false;
        });
      }
    });
  }

  #movesOf(
    component: number,
    from: number,
    changes: readonly Change[],
  ): ReadonlyMap<number, readonly Step[]> {
    const written = this.#lines.leaving(component, from);
    const isHere = (place: Change["at"][number]): boolean =>
      place.component === component && place.from === from;
    if (!changes.some(({ at }) => at.some(isHere))) return written;
    const moves = new Map<number, Step[]>();
    for (const transition of [...written.values()].flat())
      if (!changes.some(({ removed }) => removed.includes(transition)))
        addTo(moves, transition.event, transition);
    for (const move of changes.flatMap(({ added }) => added.filter(isHere))) addTo(moves, move.event, move);
    return moves;
  }

  #isEnabled(event: number): boolean {
    const [participants, { allows }] = [this.#participants, this.#space];
    return kept(
      this.#enabled,
      event,
      () =>
        participants[event].length > 0 &&
        this.#someTarget(participants[event], event, (words) => !allows || allows(words)),
    );
  }

  /** Offers the target of each way in which some components can take an event together, until one is accepted. */
  #someTarget(movers: readonly number[], event: number, accepts: (words: Int32Array) => boolean): boolean {
    for (const component of movers) if (!this.#moves[component].has(event)) return false;
    const chosen: Step[] = [];
    const choose = (rank: number): boolean =>
      rank === movers.length
        ? this.#take(movers, chosen, accepts)
        : (this.#moves[movers[rank]].get(event) ?? []).some((move) => {
            chosen[rank] = move;
            return (!move.guard || this.#value(move.guard) === 1) && choose(rank + 1);
          });
    return choose(0);
  }

  #take(
    movers: readonly number[],
    chosen: readonly Step[],
    accepts: (words: Int32Array) => boolean,
  ): boolean {
    const { layout, model } = this.#space;
    const next = this.#source.words.slice();
    const values = new Map<number, number>();
    for (const { updates } of chosen) {
      for (const { variable, value: term } of updates) {
        const [value, { min, max }] = [this.#value(term), model.variables[variable]];
        if (!(value >= min && value <= max) || (values.get(variable) ?? value) !== value) {
          this.errors++;
          return false;
        }
        values.set(variable, value);
        layout.write(next, layout.fieldOfVariable(variable), value);
      }
    }
    const open: { field: number; min: number; max: number }[] = [];
    movers.forEach((component, rank) => {
      if (chosen[rank].to !== ANYWHERE) return layout.write(next, component, chosen[rank].to);
      open.push({ field: component, min: 0, max: model.components[component].states.length - 1 });
      for (const variable of this.#assigned[component]) {
        if (!values.has(variable))
          open.push({ ...model.variables[variable], field: layout.fieldOfVariable(variable) });
        values.set(variable, 0);
      }
    });
    const fill = (depth: number): boolean => {
      this.#spend(4);
      if (depth === open.length) return accepts(next);
      const { field, min, max } = open[depth];
      for (let value = min; value <= max; value++) {
        layout.write(next, field, value);
        if (fill(depth + 1)) return true;
      }
      return false;
    };
    return fill(0);
  }

  /** It is NaN where evaluating is an error. */
  #value(expression: Expression): number {
    try {
      return kept(this.#compiled, expression, () => this.#evaluator.compile(expression))(this.#visits);
    } catch (error) {
      if (!(error instanceof EvaluationFailure)) throw error;
      this.errors++;
      return NaN;
    }
  }
}
