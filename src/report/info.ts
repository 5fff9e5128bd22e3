import type { Budget } from "../../automata/budget.ts";
import { valueOf, type Model } from "../../automata/model.ts";
import { Plant } from "../../automata/plant/plant.ts";
import {
  findDeadEnd,
  findHiddenCycle,
  impossibleEvents,
  unreachableStates,
} from "../../automata/plant/survey.ts";
import type { Run } from "../../automata/run.ts";

/** What a model declares. */
export interface Outline {
  format: 1;
  components: { name: string; states: number; transitions: number }[];
  events: { name: string; symbol: string | null }[];
  variables: {
    name: string;
    initial: string | number | boolean;
    range?: [number, number];
    values?: readonly string[];
  }[];
  specs: string[];
  sensors: { name: string; cost: number; events: string[] }[];
}

/** What its plant can do. With the outline, this is what `info --json` prints. */
export interface Survey {
  model: { states: number; transitions: number };
  unreachableStates: { component: string; states: string[] }[];
  impossibleEvents: string[];
  deadEnds: { count: number; run?: Run };
  unobservableCycle?: Run;
}

export function outlineOf({ components, events, variables, specs, sensors }: Model): Outline {
  return {
    format: 1,
    components: components.map(({ name, states, transitions }) => ({
      name,
      states: states.length,
      transitions: transitions.length,
    })),
    events: events.map(({ name, symbol }) => ({ name, symbol })),
    variables: variables.map((variable) => {
      const { name, type, min, max, values, initial } = variable;
      return {
        name,
        initial: valueOf(variable, initial),
        range: type === "int" ? [min, max] : undefined,
        values,
      };
    }),
    specs: specs.map(({ name }) => name),
    sensors: sensors.map(({ name, cost, events: chosen }) => ({
      name,
      cost,
      events: chosen.map((event) => events[event].name),
    })),
  };
}

export function surveyOf(model: Model, budget: Budget): Survey {
  const plant = model.components.every(({ initial }) => initial.length > 0)
    ? new Plant(model, budget)
    : undefined;
  const unreachable = plant ? unreachableStates(plant) : model.components.map(({ states }) => [...states]);
  const [deadEnd, cycle] = [findDeadEnd, findHiddenCycle].map((find) => {
    const lasso = plant && find(plant);
    return lasso && plant.describeRun(lasso);
  });
  return {
    model: { states: plant?.stateCount ?? 0, transitions: plant?.transitionCount ?? 0 },
    unreachableStates: model.components.flatMap(({ name }, i) =>
      unreachable[i].length > 0 ? { component: name, states: unreachable[i] } : [],
    ),
    impossibleEvents: plant ? impossibleEvents(plant) : model.events.map(({ name }) => name),
    deadEnds: { count: plant?.deadlockCount ?? 0, run: deadEnd },
    unobservableCycle: cycle,
  };
}
