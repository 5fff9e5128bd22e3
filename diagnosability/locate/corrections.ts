import { partsWithin } from "../../automata/model/expression.ts";
import { kept } from "../../automata/model/lists.ts";
import { NO_EVENT, participantsOf, type Model } from "../../automata/model/model.ts";
import { NO_SYMBOL } from "../../automata/model/observation.ts";
import { freed, type Change } from "./changes.ts";
import type { Suspect } from "./lines.ts";
import type { Follow, LogTrials } from "./log-trials.ts";
import { UNSTARTED, type Trial } from "./trial.ts";

/** The events that some guard asks `enabled` of. */
export function askedEvents({ components }: Model): Set<number> {
  const guards = components.flatMap(({ transitions }) => transitions.flatMap(({ guard }) => guard ?? []));
  return new Set([...partsWithin(guards)].flatMap((part) => (part.kind === "enabled" ? part.events : [])));
}

/**
 * Finds the smallest sets of suspects that, freed, make every log fit (Sülflow and Drechsler, 2010). A set that fails
 * can only be mended by a suspect that its trial came across, so the search is Reiter's tree over those.
 */
export class Corrections {
  readonly #trials: LogTrials;
  readonly #freed = new Map<Suspect, Change>();
  /** The events whose steps matter whatever is seen next: the hidden ones, and those that a guard asks about. */
  readonly #always: readonly number[];
  readonly #eventsOfSymbol: readonly number[][];
  readonly #participants: readonly number[][];

  constructor(trials: LogTrials) {
    this.#trials = trials;
    const { model } = trials.lines;
    const [all, asked] = [[...model.events.keys()], askedEvents(model)];
    this.#always = all.filter((event) => model.events[event].symbol === null || asked.has(event));
    this.#eventsOfSymbol = trials.letters.symbols.map((symbol) =>
      all.filter((event) => model.events[event].symbol === symbol),
    );
    this.#participants = participantsOf(model);
  }

  changeOf(suspect: Suspect): Change {
    return kept(this.#freed, suspect, () => freed(suspect));
  }

  /** The corrections of the least size from `least` to `most` that has any. There is none below `least`. */
  smallest(least: number, most: number): Suspect[][] {
    const found: Suspect[][] = [];
    const excluded = new Set<Suspect>();
    let isCutShort = true;
    const extend = (chosen: Suspect[], room: number): void => {
      const met = this.#trials.run(
        chosen.map((suspect) => this.changeOf(suspect)),
        (follow, trial) => {
          const failing = this.#trials.failing(follow);
          return (
            failing && (room > 0 ? this.#met(follow, trial, failing, room) : { suspects: [], hasMore: true })
          );
        },
      );
      if (!met) return void found.push(chosen);
      isCutShort ||= met.hasMore;
      const open = met.suspects.filter((suspect) => !excluded.has(suspect));
      for (const suspect of open) {
        excluded.add(suspect);
        extend([...chosen, suspect], room - 1);
      }
      for (const suspect of open) excluded.delete(suspect);
    };
    for (let size = least; size <= most && found.length === 0 && isCutShort; size++) {
      isCutShort = false;
      extend([], size);
    }
    return found;
  }

  /** The suspects that, freed alone, explain the most, if that is more than the model does. */
  furthest(): Suspect[] {
    const { logs, explained } = this.#trials;
    const failing = logs.filter((log, index) => explained[index] < log.length);
    const met = this.#trials.run([], (follow, trial) =>
      failing.flatMap((log) => this.#met(follow, trial, log, 1).suspects),
    );
    let best = { suspects: [] as Suspect[], total: explained.reduce((sum, count) => sum + count) };
    for (const suspect of new Set(met)) {
      const total = this.#trials.run([this.changeOf(suspect)], (follow) =>
        logs.reduce((sum, log) => sum + follow(log), 0),
      );
      if (total > best.total) best = { suspects: [suspect], total };
      else if (total === best.total && best.suspects.length > 0) best.suspects.push(suspect);
    }
    return best.suspects;
  }

  /** Suspects of which any way to mend a trial with `room` more must have one. With more room there may be others. */
  #met(
    follow: Follow,
    trial: Trial,
    log: Int32Array,
    room: number,
  ): { suspects: Suspect[]; hasMore: boolean } {
    const { lines, letters } = this.#trials;
    const eventsFrom = new Map<number, Set<number>>();
    follow(log, (set, letter) => {
      if (set === UNSTARTED && !lines.model.joinsAnywhere) return;
      const events = kept(
        eventsFrom,
        set,
        () => new Set(set === UNSTARTED ? lines.model.events.keys() : this.#always),
      );
      const symbol = letters.symbolOf(letter);
      if (symbol !== NO_SYMBOL) for (const event of this.#eventsOfSymbol[symbol]) events.add(event);
    });
    const added = trial.changes.flatMap((change) => change.added);
    const canMove = (component: number, from: number, event: number): boolean =>
      lines.leaving(component, from).has(event) ||
      added.some((move) => move.component === component && move.from === from && move.event === event);
    const suspects = new Set<Suspect>();
    let hasMore = false;
    for (const [set, events] of eventsFrom) {
      const locals = trial.localsIn(set);
      const add = (component: number, event: number): void => {
        for (const from of locals[component])
          if (event !== NO_EVENT || canMove(component, from, event))
            for (const suspect of lines.suspectsAt(component, from, event)) suspects.add(suspect);
      };
      for (const component of locals.keys()) add(component, NO_EVENT);
      for (const event of events) {
        const participants = this.#participants[event];
        const blocking = participants.filter(
          (component) => !locals[component].some((from) => canMove(component, from, event)),
        );
        // Each component that blocks the event needs a change of its own.
        if (blocking.length > room) hasMore = true;
        else
          for (const component of blocking.length > 0 ? [blocking[0]] : participants) add(component, event);
      }
    }
    return { suspects: [...suspects], hasMore };
  }
}
