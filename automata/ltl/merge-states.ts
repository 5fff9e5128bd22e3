import { Graph, ROOT } from "../graph/graph.ts";
import { PairTable } from "../graph/pair-table.ts";
import { ComponentSearch } from "../graph/strong-components.ts";
import { allPromises, rebuild, type Automaton, type AutomatonContext } from "./automaton.ts";
import { FALSE } from "./bdd.ts";
import { TRANSLATING } from "./tableau.ts";

/**
 * Merges two states that simulation cannot, or gives undefined if no two can be. Merging only adds runs, so the
 * language stays the same exactly if the result still shares no word with the automaton of the negation.
 */
export function mergeTwoStates(
  automaton: Automaton,
  negation: Automaton,
  context: AutomatonContext,
): Automaton | undefined {
  for (let gone = 1; gone < automaton.length; gone++) {
    for (let kept = 0; kept < gone; kept++) {
      context.budget.spend(automaton.length * 100, TRANSLATING, automaton.length);
      const merged = rebuild(context.bdds, 0, (state) =>
        (state === kept ? [...automaton[kept], ...automaton[gone]] : automaton[state]).map((move) =>
          move.target === gone ? { ...move, target: kept } : move,
        ),
      );
      if (!shareWord(merged, negation, context)) return merged;
    }
  }
  return undefined;
}

function shareWord(first: Automaton, second: Automaton, { bdds, budget }: AutomatonContext): boolean {
  const shift = BigInt(allPromises(first.flat()).toString(2).length);
  const pairs = new PairTable();
  pairs.idOf(0, 0);
  const product: Graph = new Graph({ budget, stage: TRANSLATING }, (pair) => {
    for (const a of first[pairs.left[pair]]) {
      for (const b of second[pairs.right[pair]]) {
        budget.owe(10);
        if (bdds.and(a.condition, b.condition) === FALSE) continue;
        product.addEdge(
          pairs.idOf(a.target, b.target),
          0,
          product.pendingSets.idOf(a.promises | (b.promises << shift)),
        );
      }
    }
  });
  return new ComponentSearch(product, { stopAtAcceptingCycle: true }).visit(ROOT);
}
