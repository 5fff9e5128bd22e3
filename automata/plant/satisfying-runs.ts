import type { Stage } from "../budget.ts";
import type { Expression } from "../expression.ts";
import { Graph, ROOT } from "../graph/graph.ts";
import { IntList } from "../graph/int-list.ts";
import { PairTable } from "../graph/pair-table.ts";
import { findLiveness } from "../graph/strong-components.ts";
import { Atoms } from "../ltl/atoms.ts";
import { Formulas } from "../ltl/formula.ts";
import { Tableau } from "../ltl/tableau.ts";
import { Letters } from "./letters.ts";
import type { Plant } from "./plant.ts";

/**
 * A graph of some runs of a plant. Its edges are labelled with the plant's edges, and sorted by them.
 * The runs meant are its accepting paths.
 */
export interface RunGraph {
  readonly graph: Graph;
  /** For each node: `DEAD`, `BEFORE_CYCLE` or `ON_CYCLE`. */
  readonly liveness: Uint8Array;
}

/**
 * The runs that satisfy a formula: the product of the plant and the formula's tableau, without the edges that lead
 * to no accepting cycle. So a finite run is a path exactly if it extends to a run that satisfies the formula.
 */
export function satisfyingRuns(plant: Plant, formula: Expression, stage: Stage): RunGraph {
  const graph = productWithTableau(plant, formula, stage);
  const { liveness } = findLiveness(graph);
  graph.keepEdgesInto(liveness);
  return { graph, liveness };
}

/** The tableau is unfolded only for the letters that the plant shows it in each state. */
export function productWithTableau(plant: Plant, formula: Expression, stage: Stage): Graph {
  const { edgeStart, edgeEnd, target, workspace } = plant.graph;
  const { budget } = workspace;
  const atoms = new Atoms(new Formulas());
  const tableau = new Tableau(atoms.formulas, budget);
  const start = tableau.startOf(atoms.translate(formula));
  const letters = new Letters(plant, atoms.list);

  // The moves for each tableau state and letter, as a target and a pending set each.
  const situations = new PairTable();
  const moveStart = new IntList();
  const moves = new IntList();
  moveStart.push(0);
  const unfold = (state: number, letter: number): void => {
    for (const { target, promises } of tableau.moves(state, letters.letter(letter))) {
      moves.push(target);
      moves.push(product.pendingSets.idOf(promises));
    }
    moveStart.push(moves.length);
  };

  const pairs = new PairTable();
  pairs.idOf(ROOT, start);
  const product: Graph = new Graph({ budget, stage }, (node) => {
    const state = pairs.left[node];
    const tableauState = pairs.right[node];
    for (let edge = edgeStart[state]; edge < edgeEnd[state]; edge++) {
      const situation = situations.idOf(tableauState, letters.ofEdge[edge]);
      if (situation + 1 === moveStart.length) unfold(tableauState, letters.ofEdge[edge]);
      for (let move = moveStart.items[situation]; move < moveStart.items[situation + 1]; move += 2) {
        product.addEdge(pairs.idOf(target[edge], moves.items[move]), edge, moves.items[move + 1]);
      }
    }
  });
  return product;
}
