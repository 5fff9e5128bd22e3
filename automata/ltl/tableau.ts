import type { Budget, Stage } from "../budget.ts";
import { Bdds, type Bdd } from "./bdd.ts";
import type { Formula, Formulas } from "./formula.ts";
import { Implication } from "./implication.ts";
import { conjoinObligations } from "./obligations.ts";
import { pastCells, Reading, type Memory } from "./reading.ts";
import { Simplifier } from "./simplifier.ts";
import { Unfolder, type UnfoldingContext } from "./unfolder.ts";

/** An edge of a generalized Büchi automaton. A run is accepting if it puts off no promise forever. */
export interface Move {
  readonly condition: Bdd;
  readonly target: number;
  readonly promises: bigint;
}

/** The values of the atoms at a position: constants where a plant supplies them, or else the atoms themselves. */
export interface Letter {
  readonly id: number;
  valueOf(atom: number): Bdd;
}

export const TRANSLATING: Stage = {
  doing: "translating a formula",
  advice: "split the formula into several specifications, and shorten the bounds of `X`, `F` and `G`",
};

/** The memory of one object on the heap, in transitions of a `Graph`. */
const OBJECT_WEIGHT = 20;

/** The automata of formulas, built as far as they are asked for. */
export class Tableau implements UnfoldingContext {
  readonly formulas: Formulas;
  readonly bdds: Bdds;
  readonly implication = new Implication();
  readonly states: { readonly obligation: Formula; readonly memory: Memory }[] = [];
  readonly #budget: Budget;
  readonly #stateNumbers = new Map<string, number>();
  readonly #promises = new Map<Formula, bigint>();
  readonly #unfolders = new Map<string, Unfolder>();
  #objects = 0;
  #bddEntries = 0;

  constructor(formulas: Formulas, budget: Budget) {
    this.formulas = formulas;
    this.#budget = budget;
    this.bdds = new Bdds((entries) => {
      this.#bddEntries = Math.max(this.#bddEntries, entries);
      this.charge(1, 0);
    });
  }

  /** The state in which a formula's automaton starts. */
  startOf(formula: Formula): number {
    const simple = new Simplifier(this.formulas, this.implication).simplify(formula);
    return this.#stateOf(conjoinObligations(this.formulas, [simple]), []);
  }

  moves(state: number, letter: Letter): Move[] {
    const { obligation, memory } = this.states[state];
    const key = `${letter.id}:${idsOf(memory)}`;
    let unfolder = this.#unfolders.get(key);
    if (!unfolder) {
      unfolder = new Unfolder(this, new Reading(this.bdds, (atom) => letter.valueOf(atom), memory));
      this.#unfolders.set(key, unfolder);
      this.charge(1, 5);
    }
    const { reading } = unfolder;
    return unfolder
      .unfold(obligation)
      .flatMap(({ condition, next, promises }) =>
        reading
          .nextMemories(pastCells(next), condition)
          .map(({ condition, memory }) => ({ condition, target: this.#stateOf(next, memory), promises })),
      );
  }

  promiseOf(eventuality: Formula): bigint {
    let promise = this.#promises.get(eventuality);
    if (promise === undefined) this.#promises.set(eventuality, (promise = 1n << BigInt(this.#promises.size)));
    return promise;
  }

  charge(work: number, objects: number): void {
    this.#objects += objects;
    const held = this.#objects + this.#bddEntries + this.formulas.count + this.implication.size;
    this.#budget.spend(work * OBJECT_WEIGHT, TRANSLATING, this.states.length);
    this.#budget.hold(TRANSLATING, this.states.length, held * OBJECT_WEIGHT);
  }

  #stateOf(obligation: Formula, memory: Memory): number {
    const key = `${obligation.id}:${idsOf(memory)}`;
    let state = this.#stateNumbers.get(key);
    if (state !== undefined) return state;
    this.#stateNumbers.set(key, (state = this.states.push({ obligation, memory }) - 1));
    this.charge(1, 2);
    return state;
  }
}

function idsOf(memory: Memory): string {
  return memory.map(({ id }) => id).join();
}
