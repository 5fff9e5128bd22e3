import { eventsOf } from "../automata/fairness.ts";
import type { Lasso } from "../automata/graph/lasso.ts";
import { failureEvents } from "../automata/model.ts";
import type { Plant } from "../automata/plant/plant.ts";

export interface Starved {
  readonly component: number;
  /** Its events, less the failures, since nothing should oblige a plant to fail. */
  readonly events: readonly number[];
}

/** The components that take no event in the loop of a run, though they could in each of its states. */
export function findStarved(plant: Plant, { loop }: Lasso): Starved[] {
  const { model, graph } = plant;
  const failures = failureEvents(model.specs);
  const taken = new Set(loop.map((edge) => graph.label[edge]));
  return model.components.flatMap((definition, component) => {
    const allEvents = eventsOf(definition);
    const events = allEvents.filter((event) => !failures.has(event));
    const own = new Set(events);
    const isStarved =
      !allEvents.some((event) => taken.has(event)) &&
      loop.every((edge) => plant.canTake(graph.target[edge], own));
    return isStarved ? [{ component, events }] : [];
  });
}
