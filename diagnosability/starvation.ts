import { regularEvents } from "../automata/fairness.ts";
import type { Lasso } from "../automata/graph/lasso.ts";
import type { Plant } from "../automata/plant/plant.ts";

export interface Starved {
  readonly component: number;
  readonly events: readonly number[];
}

/** The components that take no event in the loop of a run, though they could in each of its states. */
export function findStarved(plant: Plant, { loop }: Lasso): Starved[] {
  const { model, graph } = plant;
  const taken = new Set(loop.map((edge) => graph.label[edge]));
  return model.components.flatMap((definition, component) => {
    const events = regularEvents(definition, model.specs);
    const own = new Set(events);
    const isStarved =
      !events.some((event) => taken.has(event)) &&
      loop.every((edge) => plant.canTake(graph.target[edge], own));
    return isStarved ? [{ component, events }] : [];
  });
}
