import { ROOT } from "../../automata/graph/graph.ts";
import { PastMonitor } from "../../automata/ltl/past-monitor.ts";
import {
  atSite,
  commandNumbers,
  failureEvents,
  NO_EVENT,
  symbolsOf,
  type Model,
} from "../../automata/model/model.ts";
import { describeValues, NO_SYMBOL } from "../../automata/model/observation.ts";
import { showChanges, type SignalValues, type State } from "../../automata/model/run.ts";
import { LetterReader } from "../../automata/plant/letter-reader.ts";
import type { Analysis } from "../analysis.ts";
import type { InterlockFollower } from "../engine.ts";
import { EstimateFollower } from "../estimates/estimate-follower.ts";
import type { Estimates } from "../estimates/estimator.ts";
import { ExploredPlant } from "../explored-plant.ts";
import { Monitor } from "../following/monitor.ts";
import { CAN_OBEY, type Status } from "../machine.ts";

const PLAYING = { doing: "playing the plant", advice: "give the variables fewer initial values" };

/** A step of the plant, or the choice of an initial state. */
export interface Move {
  /** It tells the move from the others at its place, and is the same after most edits of the model. */
  readonly key: string;
  readonly event: string | null;
  readonly symbol: string | null;
  readonly state: State;
  readonly signals: SignalValues;
  readonly changes: readonly string[];
  /** The faults that first occur with it, and the hazards that first strike. */
  readonly faults: readonly string[];
  readonly hazards: readonly string[];
  readonly isFailure: boolean;
  readonly isRefused: boolean;
}

/** Where some moves have led. */
export interface Situation {
  readonly taken: readonly Move[];
  readonly choices: readonly Move[];
  readonly isDeadlock: boolean;
  /** For each site, or for the one observer. */
  readonly statuses: readonly Record<string, Status>[];
  readonly estimates?: Estimates | null;
}

interface Place {
  readonly node: number;
  /** What the conditions of the faults remember. */
  readonly memory: number;
  /** Indices into the faults, and on into the hazards. */
  readonly occurred: readonly number[];
  readonly move?: Move;
}

/** Lets a user take the plant's steps, while the diagnoser sees only what the sensors report. It lists no more states than it meets. */
export class Player {
  readonly #model: Model;
  readonly #plant: ExploredPlant;
  readonly #faults: readonly string[];
  readonly #failures: ReadonlySet<number>;
  readonly #commands: readonly number[];
  readonly #past: PastMonitor;
  readonly #letters: LetterReader;
  readonly #observers: readonly {
    readonly monitor: Monitor;
    readonly see: (event: number, state: number) => void;
  }[];
  readonly #interlock: InterlockFollower | undefined;
  readonly #estimator: EstimateFollower | undefined;

  constructor(analysis: Analysis) {
    const { model, budget, engine, hazards, estimator } = analysis;
    const { space } = (this.#plant = new ExploredPlant(model, budget, PLAYING));
    this.#model = model;
    this.#faults = model.specs.flatMap(({ name, fault }) => (fault ? name : []));
    this.#failures = failureEvents(model.specs);
    this.#commands = commandNumbers(model);
    this.#past = new PastMonitor([
      ...model.specs.flatMap(({ fault }) => fault ?? []),
      ...model.hazards.map(({ condition }) => condition),
    ]);
    this.#letters = new LetterReader(this.#past.atoms, space);
    this.#interlock = hazards.length > 0 ? engine.interlock(hazards).follow() : undefined;
    this.#estimator = estimator && new EstimateFollower(estimator);
    const companions = [this.#interlock, this.#estimator].filter((one) => one !== undefined);
    const views =
      model.sites.length > 0 ? model.sites.map((site) => analysis.changed(atSite(model, site))) : [analysis];
    this.#observers = views.map((view) => {
      const monitor = new Monitor(view, () => undefined, { companions: view === analysis ? companions : [] });
      const { events, signals } = view.model;
      const [symbols, readers] = [
        symbolsOf(view.model),
        signals.map(({ value }) => space.evaluator.compile(value)),
      ];
      const see = (event: number, state: number): void => {
        const symbol = event === NO_EVENT ? null : events[event].symbol;
        if (symbol !== null || signals.length > 0)
          monitor.read(
            symbol === null ? NO_SYMBOL : symbols.indexOf(symbol),
            readers.map((valueIn) => valueIn(state)),
            0,
            undefined,
          );
      };
      return { monitor, see };
    });
  }

  /** Starts over, and takes the moves with some keys for as long as the plant has them. A sole initial state needs no choosing. */
  play(keys: readonly string[]): Situation {
    const plant = this.#plant;
    for (const { monitor } of this.#observers) monitor.reset(0);
    const taken: Move[] = [];
    let place: Place = { node: ROOT, memory: 0, occurred: [] };
    for (;;) {
      const next = plant.explainingFailures(() => this.#placesAfter(place));
      const chosen =
        place.node === ROOT && next.length === 1
          ? next[0]
          : next.find(({ move }) => move.key === keys[taken.length]);
      if (!chosen)
        return {
          taken,
          choices: next.map(({ move }) => move),
          isDeadlock: place.node !== ROOT && plant.space.isDeadlock(plant.stateOf(place.node)),
          statuses: this.#observers.map(({ monitor }) => monitor.summary(0).statuses),
          estimates: this.#estimator?.estimates,
        };
      for (const { see } of this.#observers) see(chosen.event, plant.stateOf(chosen.node));
      taken.push(chosen.move);
      place = chosen;
    }
  }

  #placesAfter({ node, memory, occurred, move: last }: Place): (Required<Place> & { event: number })[] {
    const { graph, space } = this.#plant;
    graph.expand(node);
    return Array.from(graph.edgesOf(node), (edge) => {
      const [event, target] = [graph.label[edge], graph.target[edge]];
      const id = this.#plant.stateOf(target);
      const letter = this.#letters.letter(this.#letters.idOf(event, id));
      const after = this.#past.read(memory, (atom) => letter.valueOf(atom));
      const fresh = [...after.holding].filter((fault) => !occurred.includes(fault));
      const { name = null, symbol = null } = event === NO_EVENT ? {} : this.#model.events[event];
      const state = space.describe(id);
      const changes = showChanges(state, last?.state);
      const command = event === NO_EVENT ? -1 : this.#commands[event];
      const faults = fresh.flatMap((index) => this.#faults[index] ?? []);
      const move: Move = {
        key: JSON.stringify([name, ...changes]),
        event: name,
        symbol,
        state,
        signals: describeValues(this.#model.signals, space.signalsIn(id)),
        changes,
        faults,
        hazards: fresh.flatMap((index) => this.#model.hazards[index - this.#faults.length]?.name ?? []),
        isFailure: faults.length > 0 || this.#failures.has(event),
        isRefused: command >= 0 && !!this.#interlock && this.#interlock.answer(command) !== CAN_OBEY,
      };
      return { node: target, memory: after.memory, occurred: [...occurred, ...fresh], move, event };
    });
  }
}
