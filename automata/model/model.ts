import { ModelError, type Finding } from "./errors.ts";
import { eventsAmong, forbiddenBy, type Expression, type Prop } from "./expression.ts";
import { named, unusedName } from "./names.ts";
import type { Source, Span } from "./span.ts";

/** The event of an ε step. */
export const NO_EVENT = -1;

/** A design as its author wrote it, checked, and not yet composed. Numbers are indices into its lists. */
export interface Model {
  readonly events: readonly ModelEvent[];
  readonly variables: readonly Variable[];
  readonly components: readonly Component[];
  /** No run starts in a state that breaks one of these, and a step into such a state does not exist. */
  readonly invariants: readonly Constraint[];
  /** A run starts only where all of these hold. */
  readonly initialConditions: readonly Constraint[];
  readonly props: readonly Prop[];
  readonly signals: readonly Signal[];
  readonly assumptions: readonly Assumption[];
  readonly faultBound?: FaultBound;
  /** Whether the observer may begin to watch at any position of a run. A question sets this, and no file does. */
  readonly joinsAnywhere?: boolean;
  readonly specs: readonly Specification[];
  readonly sensors: readonly Sensor[];
  /** If there are any, no one observer sees everything. */
  readonly sites: readonly Site[];
  readonly hazards: readonly Hazard[];
  /** In the order in which they are decided. */
  readonly estimates: readonly Estimate[];
  /** What the reader warns of, such as the parts of a file that are not modelled. */
  readonly notes: readonly Finding[];
  /** The files that it was read from. */
  readonly sources: readonly Source[];
  /** The place to name for a problem with the model as a whole. */
  readonly span?: Span;
}

export interface ModelEvent {
  readonly name: string;
  /** What the observer sees, or null for a hidden event. */
  readonly symbol: string | null;
  /** Whether it can be refused, if a file says so. No diagnosis depends on it. */
  readonly controllable?: boolean;
  /** The name under which it is refused, if that is not its symbol: the input of a Mealy machine, for one. */
  readonly command?: string;
  /** Whether its files give it flags that are not kept, such as forcible, or disagree on its controllability. */
  readonly hasOtherFlags?: boolean;
  /** Where a `.des` file declares it. */
  readonly span?: Span;
}

/** Something with a value. A Boolean is held as 0 or 1, and an enumerated value as its index. */
export interface Quantity {
  readonly name: string;
  readonly type: "bool" | "int" | "enum";
  readonly values?: readonly string[];
}

export interface Variable extends Quantity {
  readonly min: number;
  readonly max: number;
  readonly initial: readonly number[];
}

/** A level that the observer sees. */
export interface Signal extends Quantity {
  readonly value: Expression;
  /** Where it is declared, unless that is inside a component. */
  readonly span?: Span;
}

/** `assume at most N faults`. */
export interface FaultBound {
  readonly count: number;
  /** The conditions of all the model's faults, whichever are looked at. */
  readonly faults: readonly Expression[];
  readonly span?: Span;
}

export interface Component {
  readonly name: string;
  readonly states: readonly string[];
  readonly initial: readonly number[];
  /** The states that carry each label. */
  readonly labels: ReadonlyMap<string, readonly number[]>;
  /** Every event that the component takes part in. */
  readonly alphabet: readonly number[];
  /** Those that an `alphabet` line names, if any does. */
  readonly listed?: readonly number[];
  readonly transitions: readonly Transition[];
  readonly span?: Span;
}

export interface Transition {
  readonly from: number;
  readonly to: number;
  readonly event: number;
  readonly guard?: Expression;
  readonly updates: readonly Update[];
  /** The edge of a CIF design that it comes from. */
  readonly span?: Span;
  /** There is none in a model that comes from an object. */
  readonly line?: WrittenLine;
}

/** Where a transition is written. */
export interface WrittenLine {
  readonly span: Span;
  /** In a `.des` file: its target, and its guard with the `when`. */
  readonly target?: Span;
  readonly guard?: Span;
  /** Inside a template or a loop: which instance of it, in words. */
  readonly instance?: string;
}

export interface Update {
  readonly variable: number;
  readonly value: Expression;
  readonly span?: Span;
}

/** A condition on the values of components and variables. Evaluating it cannot fail. */
export interface Constraint {
  readonly condition: Expression;
  readonly span?: Span;
}

export interface Assumption {
  readonly formula: Expression;
  /** It is from `assume fair`. Such assumptions alone never rule out a finite run. */
  readonly isFairness?: boolean;
  readonly span?: Span;
}

export interface Specification {
  readonly name: string;
  readonly formula: Expression;
  /** For a `fault`: the condition that the formula forbids. */
  readonly fault?: Expression;
  /** Either every `fault` of a model has one, or none has. It is above 0 and below 1. */
  readonly probability?: number;
  /** For a `language`: the automaton that the formula says a run must follow. */
  readonly language?: Component;
  readonly span?: Span;
}

/** An observer that talks to no other. */
export interface Site {
  readonly name: string;
  /** The names of its symbols and signals. */
  readonly sees: readonly string[];
  readonly span?: Span;
}

/** What an interlock is to prevent. Its condition reads one position of a run. */
export interface Hazard {
  readonly name: string;
  readonly condition: Expression;
  readonly span?: Span;
}

/** One best guess at a condition, where the observations leave it open. */
export interface Estimate {
  readonly name: string;
  readonly condition: Expression;
  /** It reads signals and earlier estimates, and any of them under `Y`. An estimate appears as a prop of its name. */
  readonly preference: Expression;
  /** Where it is declared, unless that is inside a component. */
  readonly span?: Span;
}

/** How a preference names an estimate. */
export function estimateNamed(name: string): Expression {
  return { kind: "prop", name, body: { kind: "constant", value: false }, reads: 0 };
}

export interface Sensor {
  readonly name: string;
  readonly cost: number;
  readonly events: readonly number[];
  /** The signal that it adds. Such a sensor has no events. */
  readonly reads?: Signal;
}

export function valueOf({ type, values }: Quantity, number: number): string | number | boolean {
  return values?.[number] ?? (type === "bool" ? number === 1 : number);
}

/** The events that are failures by themselves: those that a `fault` lists, or that a `spec` forbids as `G !event`. */
export function failureEvents(specs: readonly Specification[]): Set<number> {
  return new Set(specs.flatMap(({ formula }) => forbiddenBy(formula) ?? []).flatMap(eventsAmong));
}

/** Whether a template or a loop declares it for a component, so that it has no line of its own to change. */
export function isOfInstance({ name, span }: Specification): boolean {
  return span?.instance !== undefined && name.includes(".");
}

/** For each event, the components that have it. */
export function participantsOf({ events, components }: Model): number[][] {
  const participants = events.map((): number[] => []);
  components.forEach(({ alphabet }, component) => {
    for (const event of alphabet) participants[event].push(component);
  });
  return participants;
}

/** The observed symbols, in the order of their first events. */
export function symbolsOf({ events }: Pick<Model, "events">): string[] {
  return [...new Set(events.flatMap(({ symbol }) => symbol ?? []))];
}

/** The events that the observer cannot identify: the hidden ones, and those that share a symbol. */
export function obscuredEvents({ events }: Model): Set<number> {
  const users = new Map<string | null, number>();
  for (const { symbol } of events) users.set(symbol, (users.get(symbol) ?? 0) + 1);
  return new Set(
    events.flatMap(({ symbol }, event) => (symbol === null || users.get(symbol) !== 1 ? event : [])),
  );
}

/** The model in which each of some events is seen as a symbol of its own, which is its name if that is free. */
export function withOwnSymbols(model: Model, chosen: Iterable<number>): Model {
  const isChosen = new Set(chosen);
  const taken = new Set(
    model.events.flatMap(({ symbol }, index) => (isChosen.has(index) ? [] : (symbol ?? []))),
  );
  for (const { name } of [...model.signals, ...model.estimates]) taken.add(name);
  const commands = commandsBySymbol(model);
  const events = model.events.map((event, index) => ({
    ...event,
    symbol: isChosen.has(index) ? unusedName(event.name, taken) : event.symbol,
    // Seeing more neither makes a command nor unmakes one.
    controllable: commands.has(event.symbol),
  }));
  return { ...model, events };
}

/** For each symbol that can be refused: its command. That takes all of its events, and none is hidden. */
export function commandsBySymbol({ events }: Model): Map<string | null, string> {
  const said = new Map<string | null, string | null>();
  for (const { symbol, controllable, command } of events) {
    const own = controllable && symbol !== null ? (command ?? symbol) : null;
    said.set(symbol, said.has(symbol) && said.get(symbol) !== own ? null : own);
  }
  return new Map([...said].flatMap(([symbol, command]) => (command === null ? [] : [[symbol, command]])));
}

/** What an interlock can refuse, in order. A command is a symbol, or a name for several. */
export function commandsOf(model: Model): string[] {
  return [...new Set(commandsBySymbol(model).values())];
}

/** For each event: the place of its command in `commandsOf`, or -1. */
export function commandNumbers(model: Model): number[] {
  const numbers = new Map<string | undefined, number>(
    commandsOf(model).map((command, index) => [command, index]),
  );
  const commands = commandsBySymbol(model);
  return model.events.map(({ symbol }) => numbers.get(commands.get(symbol)) ?? -1);
}

/** A sensor that is added is seen at every site. */
export function seenEverywhere(model: Model, events: readonly number[], signals: readonly Signal[]): Model {
  const added = [
    ...events.flatMap((event) => model.events[event].symbol ?? []),
    ...signals.map(({ name }) => name),
  ];
  return {
    ...model,
    sites: model.sites.map((site) => ({ ...site, sees: [...new Set([...site.sees, ...added])] })),
  };
}

/** The model as one site observes it. */
export function atSite(model: Model, { sees }: Site): Model {
  const seen = new Set<string | null>(sees);
  return {
    ...model,
    events: model.events.map((event) => (seen.has(event.symbol) ? event : { ...event, symbol: null })),
    signals: model.signals.filter(({ name }) => seen.has(name)),
    sites: [],
  };
}

export function maskByName({ events }: Model): Record<string, string | null> {
  return Object.fromEntries(events.map(({ name, symbol }) => [name, symbol]));
}

/** Other tools save automata that start nowhere. They can be looked at, but not run. */
export function expectInitialStates(components: readonly Component[]): void {
  const stuck = components.filter(({ initial }) => initial.length === 0);
  if (stuck.length > 0)
    throw new ModelError(
      stuck.map(({ name, span }) => ({
        span,
        message: `${named(name)} has no initial state`,
        hint: "mark one of its states as initial",
      })),
    );
}
