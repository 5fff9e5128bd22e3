import { DEAD, findLiveness, ON_CYCLE } from "../graph/strong-components.ts";
import { allPromises, asGraph, bitsOf, rebuild, type Automaton, type AutomatonContext } from "./automaton.ts";
import type { Move } from "./tableau.ts";

/**
 * Removes the states that reach no accepting cycle, and gives each component as few promises as it needs
 * (Somenzi and Bloem, 2000). No run takes a move between components twice, so those may postpone anything:
 * `bridges` says what, and each choice lets simulation find different merges.
 */
export function prune(
  automaton: Automaton,
  { bdds, budget }: AutomatonContext,
  bridges: "nothing" | "everything",
): Automaton {
  const { liveness, components } = findLiveness(asGraph(automaton, budget));
  const isInside = (state: number, { target }: Move): boolean =>
    components.componentOf(state) === components.componentOf(target);

  const insideOf = new Map<number, Move[]>();
  let needsRejection = false;
  automaton.forEach((moves, state) => {
    const inside = moves.filter((move) => isInside(state, move));
    if (liveness[state] === ON_CYCLE) {
      const all = insideOf.get(components.componentOf(state)) ?? [];
      for (const move of inside) all.push(move);
      insideOf.set(components.componentOf(state), all);
    } else needsRejection ||= liveness[state] !== DEAD && inside.length > 0;
  });
  const neededIn = new Map([...insideOf].map(([component, moves]) => [component, neededPromises(moves)]));
  const count = [...neededIn.values()].reduce((most, { length }) => Math.max(most, length), +needsRejection);
  const everything = (1n << BigInt(count)) - 1n;

  const promisesOf = (state: number, move: Move): bigint => {
    if (!isInside(state, move)) return bridges === "nothing" ? 0n : everything;
    const needed = neededIn.get(components.componentOf(state));
    if (!needed) return everything;
    return needed.reduce((set, promise, i) => (move.promises & promise ? set | (1n << BigInt(i)) : set), 0n);
  };
  return rebuild(bdds, 0, (state) =>
    automaton[state]
      .filter(({ target }) => liveness[target] !== DEAD)
      .map((move) => ({ ...move, promises: promisesOf(state, move) })),
  );
}

/** A promise is not needed if another is postponed wherever it is. */
function neededPromises(moves: readonly Move[]): bigint[] {
  let needed = allPromises(moves);
  for (const promise of bitsOf(needed)) {
    const companions = moves.reduce(
      (set, { promises }) => (promises & promise ? set & promises : set),
      needed,
    );
    if (companions !== promise) needed &= ~promise;
  }
  return bitsOf(needed);
}
