import { Graph, HIDDEN, ROOT, type Workspace } from "../../automata/graph/graph.ts";
import { identityMap } from "../../automata/graph/int-list.ts";
import { SequenceTable } from "../../automata/graph/sequence-table.ts";
import { symbolsOf } from "../../automata/model/model.ts";
import { NO_SYMBOL } from "../../automata/model/observation.ts";
import type { PlantView } from "../../automata/plant/plant-view.ts";

/**
 * What no site has detected: a graph of normal observations for each, running together. Its edges are labelled with what
 * one observer of everything would see, and sorted by that, so the searches need not know of sites (Qiu and Kumar, 2006).
 */
export function siteProduct(
  whole: PlantView,
  sites: readonly { readonly graph: Graph; readonly view: PlantView }[],
  workspace: Workspace,
): Graph {
  const projections = sites.map(({ view }) => projectionOf(whole, view));
  // A node has, for each site, its own node and then the last reading that it took.
  const nodes = new SequenceTable();
  const idOf = (tuple: Int32Array): number => nodes.idOf(tuple, tuple.length);
  idOf(Int32Array.from(sites.flatMap(() => [ROOT, -1])));
  const product: Graph = new Graph(workspace, (node) => {
    const from = nodes.view(node).slice();
    sites.forEach(({ graph }, site) => graph.expand(from[2 * site]));
    workspace.budget.owe(whole.symbolCount * sites.length);
    const moved = (tuple: Int32Array, site: number, letter: number): Int32Array[] => {
      const { graph } = sites[site];
      const found: Int32Array[] = [];
      for (
        let edge = graph.firstEdgeFrom(from[2 * site], letter);
        edge < graph.edgeEnd[from[2 * site]] && graph.label[edge] === letter;
        edge++
      )
        found.push(tuple.with(2 * site, graph.target[edge]));
      return found;
    };
    for (const site of sites.keys())
      for (const tuple of moved(from, site, HIDDEN)) product.addEdge(idOf(tuple), HIDDEN);
    const isUnseen = (site: number, letter: number): boolean => {
      const { letters, readings } = projections[site];
      return letters[letter] === readings[letter] && readings[letter] === from[2 * site + 1];
    };
    const isRefused = (letter: number): boolean => {
      for (let site = 0; site < sites.length; site++)
        if (
          !isUnseen(site, letter) &&
          sites[site].graph.successor(from[2 * site], projections[site].letters[letter]) < 0
        )
          return true;
      return false;
    };
    for (let letter = 0; letter < whole.symbolCount; letter++) {
      // With signals there are many letters and few fit, so this is asked before anything is allocated.
      if (isRefused(letter)) continue;
      let tuples: Int32Array[] = [from];
      projections.forEach(({ letters, readings }, site) => {
        if (!isUnseen(site, letter))
          tuples = tuples.flatMap((tuple) =>
            moved(tuple.with(2 * site + 1, readings[letter]), site, letters[letter]),
          );
      });
      for (const tuple of tuples) product.addEdge(idOf(tuple), letter);
    }
  });
  return product;
}

/** For each letter of the whole: the site's letter, and that of its signals alone. Without signals or a symbol, that is -1. */
function projectionOf(
  { alphabet, observed }: PlantView,
  site: PlantView,
): { letters: Int32Array; readings: Int32Array } {
  const own = symbolsOf(site.observed);
  const symbols = symbolsOf(observed).map((symbol) => own.indexOf(symbol));
  const signals = Int32Array.from(site.observed.signals, (signal) => observed.signals.indexOf(signal));
  const project = (withSymbol: boolean): Int32Array =>
    identityMap(alphabet.size).map((letter) => {
      const { symbol, values } = alphabet.seen(letter);
      return site.alphabet.letterOf(
        withSymbol && symbol !== NO_SYMBOL ? symbols[symbol] : NO_SYMBOL,
        signals.map((signal) => values[signal]),
      );
    });
  return { letters: project(true), readings: project(false) };
}
