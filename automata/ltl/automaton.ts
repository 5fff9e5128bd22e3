import type { Budget } from "../budget.ts";
import { Graph } from "../graph/graph.ts";
import { FALSE, type Bdds } from "./bdd.ts";
import type { Formula } from "./formula.ts";
import { TRANSLATING, type Move, type Tableau } from "./tableau.ts";

/** A whole generalized Büchi automaton: the moves of each state. State 0 is the initial one. */
export type Automaton = readonly (readonly Move[])[];

export interface AutomatonContext {
  readonly bdds: Bdds;
  readonly budget: Budget;
}

/** Unfolds a tableau for every letter at once. */
export function unfoldWhole(tableau: Tableau, formula: Formula): Automaton {
  const anyLetter = { id: 0, valueOf: (atom: number): number => tableau.bdds.atom(atom) };
  return rebuild(tableau.bdds, tableau.startOf(formula), (state) => {
    const moves = tableau.moves(state, anyLetter);
    tableau.charge(1, moves.length);
    return moves;
  });
}

/** Keeps the states reachable from `start`, numbers them breadth-first, and joins moves that differ only in label. */
export function rebuild(bdds: Bdds, start: number, movesOf: (state: number) => readonly Move[]): Automaton {
  const numbers = new Map([[start, 0]]);
  const automaton: Move[][] = [];
  for (const state of numbers.keys()) {
    const joined = new Map<string, Move>();
    for (const { condition, target, promises } of movesOf(state)) {
      if (condition === FALSE) continue;
      const number = numbers.get(target) ?? numbers.size;
      numbers.set(target, number);
      const key = `${number} ${promises}`;
      joined.set(key, {
        condition: bdds.or(condition, joined.get(key)?.condition ?? FALSE),
        target: number,
        promises,
      });
    }
    automaton.push([...joined.values()].sort((a, b) => a.target - b.target));
  }
  return automaton;
}

export function asGraph(automaton: Automaton, budget: Budget): Graph {
  const graph: Graph = new Graph({ budget, stage: TRANSLATING }, (state) => {
    for (const { target, promises } of automaton[state])
      graph.addEdge(target, 0, graph.pendingSets.idOf(promises));
  });
  return graph;
}

export function allPromises(moves: readonly Move[]): bigint {
  return moves.reduce((all, { promises }) => all | promises, 0n);
}

export function bitsOf(set: bigint): bigint[] {
  const bits: bigint[] = [];
  for (let rest = set; rest !== 0n; rest &= rest - 1n) bits.push(rest & -rest);
  return bits;
}
