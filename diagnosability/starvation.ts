import { eventsNamedIn } from "../automata/expression.ts";
import type { Lasso } from "../automata/graph/lasso.ts";
import { NO_EVENT } from "../automata/model.ts";
import type { Plant } from "../automata/plant/plant.ts";

export interface Starved {
  readonly component: number;
  /** Its events. Faults are left out, since nothing should oblige a plant to fail. */
  readonly events: readonly number[];
}

/** The components that take no event in the loop of a run, though they could in each of its states. */
export function findStarved(plant: Plant, { loop }: Lasso): Starved[] {
  const { model, graph } = plant;
  const faults = new Set(model.specs.flatMap(({ fault }) => (fault ? eventsNamedIn(fault) : [])));
  const taken = new Set(loop.map((edge) => graph.label[edge]));
  return model.components.flatMap(({ transitions }, component) => {
    const own = new Set(
      transitions.map(({ event }) => event).filter((event) => event !== NO_EVENT && !faults.has(event)),
    );
    const events = [...own].sort((a, b) => a - b);
    const isStarved =
      !events.some((event) => taken.has(event)) &&
      loop.every((edge) => plant.canTake(graph.target[edge], own));
    return isStarved ? [{ component, events }] : [];
  });
}
