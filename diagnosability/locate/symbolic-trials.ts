import type { Budget } from "../../automata/budget.ts";
import { bandedLayouts, clusteredLayouts, hasRules } from "../../automata/diagrams/layouts.ts";
import { EMPTY, type Diagram } from "../../automata/diagrams/node-store.ts";
import { ALWAYS } from "../../automata/diagrams/relations.ts";
import { SymbolicPlant } from "../../automata/diagrams/symbolic-plant.ts";
import { partsWithin } from "../../automata/model/expression.ts";
import { addTo, kept } from "../../automata/model/lists.ts";
import type { Model, Transition, Update } from "../../automata/model/model.ts";
import type { Seen } from "../../automata/model/observation.ts";
import { Beliefs } from "../symbolic/following/watched-plant.ts";
import { Sensing, type SeenMove } from "../symbolic/sensing.ts";
import { ANYWHERE, assignedBy, type Change } from "./changes.ts";
import { LOST, UNSTARTED, type Trial } from "./trial.ts";

/** The values that the variables of one component can have together. Each is a transition of a freed line. */
const MOST_VALUATIONS = 1024;

/** Gives trials on decision diagrams, unless the model has wide variables or may divide by 0. */
export function symbolicTrials(
  model: Model,
  seen: (letter: number) => Seen,
  budget: Budget,
): ((changes: readonly Change[]) => Trial) | undefined {
  const { components, variables, signals } = model;
  const sizeOf = (variable: number): number => variables[variable].max - variables[variable].min + 1;
  const groups = [...components.map(assignedBy), ...variables.map((_, variable) => [variable])];
  if (groups.some((group) => group.reduce((product, one) => product * sizeOf(one), 1) > MOST_VALUATIONS))
    return undefined;
  const written = components.flatMap(({ transitions }) =>
    transitions.flatMap(({ guard, updates }) => [
      ...(guard ? [guard] : []),
      ...updates.map(({ value }) => value),
    ]),
  );
  for (const part of partsWithin([...written, ...signals.map(({ value }) => value)])) {
    const divisor = part.kind === "operation" && part.operator === "%" ? part.operands[1] : undefined;
    if (divisor && (divisor.kind !== "constant" || divisor.value === 0)) return undefined;
  }

  const valuesOf = (variable: number): number[] =>
    Array.from({ length: sizeOf(variable) }, (_, i) => variables[variable].min + i);
  const domains = [
    ...components.map(({ states }) => [...states.keys()]),
    ...variables.map((_, variable) => valuesOf(variable)),
  ];
  const [layout] = hasRules(model) ? clusteredLayouts(model) : bandedLayouts(model);
  return (changes) =>
    new SymbolicTrial(
      new SymbolicPlant(changed(model, changes, valuesOf), layout, domains, budget),
      changes,
      seen,
    );
}

function changed(model: Model, changes: readonly Change[], valuesOf: (variable: number) => number[]): Model {
  const removed = new Set(changes.flatMap((change) => change.removed));
  const participants = changes.find((change) => change.participants)?.participants;
  const components = model.components.map((component, index) => {
    const moves = changes.flatMap(({ added }) => added.filter((move) => move.component === index));
    const valuations = (moves.some(({ to }) => to === ANYWHERE) ? assignedBy(component) : []).reduce<
      Update[][]
    >(
      (some, variable) =>
        some.flatMap((updates) =>
          valuesOf(variable).map((value): Update[] => [
            ...updates,
            { variable, value: { kind: "constant", value } },
          ]),
        ),
      [[]],
    );
    const added = moves.flatMap((move): Transition[] =>
      move.to === ANYWHERE
        ? valuations.flatMap((updates) => component.states.map((_, to) => ({ ...move, to, updates })))
        : [{ ...move, updates: [...move.updates] }],
    );
    return {
      ...component,
      alphabet:
        participants?.flatMap((some, event) => (some.includes(index) ? event : [])) ?? component.alphabet,
      transitions: [...component.transitions.filter((one) => !removed.has(one)), ...added],
    };
  });
  // Under any invariant, `enabled` asks for a step that exists, and so passes over one that is an error.
  const invariants = [...model.invariants, { condition: { kind: "constant", value: true } as const }];
  return { ...model, components, invariants, faultBound: undefined, sites: [] };
}

class SymbolicTrial implements Trial {
  readonly changes: readonly Change[];
  readonly #plant: SymbolicPlant;
  readonly #seen: (letter: number) => Seen;
  readonly #beliefs: Beliefs;
  readonly #sets: Diagram[] = [];
  readonly #numbers = new Map<Diagram, number>([[EMPTY, LOST]]);

  constructor(plant: SymbolicPlant, changes: readonly Change[], seen: (letter: number) => Seen) {
    this.changes = changes;
    this.#plant = plant;
    this.#seen = seen;
    const sensing = new Sensing(plant, plant.model);
    const moves = sensing.split(plant.bare.moves);
    const bySymbol = new Map<number, SeenMove[]>();
    for (const move of moves.seen) addTo(bySymbol, move.symbol, move);
    this.#beliefs = new Beliefs({
      plant,
      sensing,
      product: plant.bare,
      admissible: ALWAYS,
      specs: [],
      quiet: moves.quiet,
      seen: bySymbol,
    });
    this.#sets[LOST] = EMPTY;
    this.#sets[UNSTARTED] = this.#beliefs.start(!!plant.model.joinsAnywhere);
  }

  after(set: number, letter: number): number {
    const [beliefs, { symbol, values }] = [this.#beliefs, this.#seen(letter)];
    const arrivals =
      set === UNSTARTED ? this.#sets[set] : beliefs.showing(symbol).forwards.step(this.#sets[set]);
    const next = beliefs.quiet.forwards.closure(beliefs.reading(arrivals, values));
    return kept(this.#numbers, next, () => this.#sets.push(next) - 1);
  }

  localsIn(set: number): number[][] {
    const { model, relations, levelOf } = this.#plant;
    return model.components.map(({ states }, component) =>
      [...states.keys()].filter(
        (state) =>
          this.#beliefs.sets.after(this.#sets[set], relations.among(levelOf[component], [state])) !== EMPTY,
      ),
    );
  }

  choicesFrom(set: number): number {
    return this.#beliefs.next(this.#sets[set]).length;
  }

  hasMetError(): boolean {
    const { failures } = this.#plant.steps.mishaps();
    return failures.some((filter) =>
      this.#sets.some((set) => this.#beliefs.sets.after(set, filter) !== EMPTY),
    );
  }
}
