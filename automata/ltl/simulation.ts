import { rebuild, type Automaton, type AutomatonContext } from "./automaton.ts";
import { FALSE, type Bdd } from "./bdd.ts";
import { TRANSLATING, type Move } from "./tableau.ts";

/**
 * Reduction by direct simulation, after Somenzi and Bloem (2000) and Etessami and Holzmann (2000): merges the states
 * that simulate each other, and takes from each move the letters on which another is at least as good.
 */
export function reduceBySimulation(automaton: Automaton, { bdds, budget }: AutomatonContext): Automaton {
  const size = automaton.length;
  budget.spend(size * size, TRANSLATING, size);
  const simulates = automaton.map(() => new Uint8Array(size).fill(1));
  const unmatched = (move: Move, rivals: readonly Move[]): Bdd => {
    budget.spend(rivals.length, TRANSLATING, size);
    return rivals.reduce(
      (rest, { condition, target, promises }) =>
        simulates[target][move.target] === 1 && (promises | move.promises) === move.promises
          ? bdds.without(rest, condition)
          : rest,
      move.condition,
    );
  };

  for (let changed = true; changed;) {
    changed = false;
    for (let weak = size - 1; weak >= 0; weak--) {
      for (let strong = size - 1; strong >= 0; strong--) {
        if (strong === weak || simulates[strong][weak] === 0) continue;
        if (automaton[weak].every((move) => unmatched(move, automaton[strong]) === FALSE)) continue;
        simulates[strong][weak] = 0;
        changed = true;
      }
    }
  }

  const representative = automaton.map((_, state) =>
    simulates.findIndex((row, other) => row[state] === 1 && simulates[state][other] === 1),
  );
  return rebuild(bdds, 0, (state) => {
    const moves = automaton[state].map((move) => ({ ...move, target: representative[move.target] }));
    for (const move of moves)
      move.condition = unmatched(
        move,
        moves.filter((other) => other !== move),
      );
    return moves;
  });
}
