import { HIDDEN } from "../automata/graph/graph.ts";
import { IntList } from "../automata/graph/int-list.ts";
import {
  FAULT,
  statusOfSet,
  UNEXPLAINED,
  type Machine,
  type SetMachine,
  type TableMachine,
} from "./machine.ts";

/** Runs a machine as the generated module does. */
export interface Stepper {
  /** An index into `STATUSES`. */
  readonly status: number;
  step(symbol: number): void;
  reset(): void;
  /** Just after a step to `unexplained`: the symbols that the model would have allowed. */
  expected(): number[];
}

export function stepperOf(machine: Machine, symbolCount: number): Stepper {
  return machine.form === "table" ? new TableStepper(machine, symbolCount) : new SetStepper(machine);
}

class TableStepper implements Stepper {
  readonly #table: TableMachine;
  readonly #width: number;
  #state = 0;
  #before = 0;

  constructor(table: TableMachine, width: number) {
    this.#table = table;
    this.#width = width;
  }

  get status(): number {
    return this.#table.statuses[this.#state];
  }

  step(symbol: number): void {
    this.#before = this.#state;
    this.#state = this.#table.next[this.#state * this.#width + symbol];
  }

  reset(): void {
    this.#state = 0;
  }

  expected(): number[] {
    const { next, statuses } = this.#table;
    const row = next.subarray(this.#before * this.#width, (this.#before + 1) * this.#width);
    return [...row.keys()].filter((symbol) => statuses[row[symbol]] !== UNEXPLAINED);
  }
}

class SetStepper implements Stepper {
  status = 0;
  readonly #automaton: SetMachine;
  #states = new IntList();
  /** The states before the last symbol, with all that hidden steps reach from them. */
  #before = new IntList();
  readonly #isBefore: Uint8Array;

  constructor(automaton: SetMachine) {
    this.#automaton = automaton;
    this.#isBefore = new Uint8Array(automaton.doomed.length);
    this.reset();
  }

  step(symbol: number): void {
    if (this.status === FAULT || this.status === UNEXPLAINED) return;
    const { edgeStart, symbols, targets } = this.#automaton;
    const [before, after, isBefore] = [this.#states, this.#before, this.#isBefore];
    after.length = 0;
    for (let i = 0; i < before.length; i++) isBefore[before.items[i]] = 1;
    for (let i = 0; i < before.length; i++) {
      for (let edge = edgeStart[before.items[i]]; edge < edgeStart[before.items[i] + 1]; edge++) {
        if (symbols[edge] === symbol) after.push(targets[edge]);
        if (symbols[edge] !== HIDDEN || isBefore[targets[edge]] === 1) continue;
        isBefore[targets[edge]] = 1;
        before.push(targets[edge]);
      }
    }
    for (let i = 0; i < before.length; i++) isBefore[before.items[i]] = 0;
    after.makeSet();
    this.#before = before;
    this.#settle(after);
  }

  reset(): void {
    const states = new IntList();
    for (const state of this.#automaton.initial) states.push(state);
    this.#settle(states);
  }

  expected(): number[] {
    const { edgeStart, symbols } = this.#automaton;
    const shown = new Set(
      [...this.#before.view()].flatMap((state) => [
        ...symbols.subarray(edgeStart[state], edgeStart[state + 1]),
      ]),
    );
    shown.delete(HIDDEN);
    return [...shown].sort((a, b) => a - b);
  }

  #settle(states: IntList): void {
    let doomed = 0;
    for (let i = 0; i < states.length; i++) doomed += this.#automaton.doomed[states.items[i]];
    this.#states = states;
    this.status = statusOfSet(states.length, doomed);
  }
}
