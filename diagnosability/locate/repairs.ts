import { kept } from "../../automata/model/lists.ts";
import { ANYWHERE, type Change } from "./changes.ts";
import { askedEvents, type Corrections } from "./corrections.ts";
import { Edits, type Edit } from "./edits.ts";
import type { Line, Lines, Suspect } from "./lines.ts";
import type { LogTrials } from "./log-trials.ts";
import { UNSTARTED } from "./trial.ts";

/** The work for trying edits: at one place, and at all the places of one search. */
const WORK = { each: 10_000_000, all: 60_000_000 };
/** With several changes, this many edits of one are each tried with the edits of the next. */
const MOST_COMBINED = 3;
/** Nobody writes a state that nothing leads to, so that outweighs all else. */
const STRANDED_STATE = 1e9;

/** Edits that together make every log fit. */
export interface Repair {
  readonly edits: readonly Edit[];
  /** Less is likelier. It is the length of a description of the logs, so it grows with what they do not show. */
  readonly cost: number;
}

export interface RankedCorrection {
  readonly suspects: readonly Suspect[];
  /** It has an edit for each suspect. */
  readonly repair?: Repair;
}

export function likeliestFirst(a: Repair | undefined, b: Repair | undefined): number {
  return (a?.cost ?? Number.MAX_VALUE) - (b?.cost ?? Number.MAX_VALUE);
}

/** Tries concrete edits on the logs, within a bound on work. */
export class Repairs {
  readonly #trials: LogTrials;
  readonly #corrections: Corrections;
  readonly #edits: Edits;
  readonly #candidates = new Map<Suspect, Edit[]>();
  /** Unless the model has errors already, an edit may bring none. */
  readonly #mayErr: boolean;

  constructor(trials: LogTrials, corrections: Corrections) {
    this.#trials = trials;
    this.#corrections = corrections;
    this.#edits = new Edits(trials.lines);
    this.#mayErr = trials.run(
      [],
      (follow, trial) => trials.logs.map((log) => follow(log)) && trial.hasMetError(),
    );
  }

  /** First come the corrections that edits make good. The others follow, lines before gaps. */
  rank(sets: readonly Suspect[][]): RankedCorrection[] {
    const gapsIn = (set: readonly Suspect[]): number => set.filter(({ kind }) => kind === "gap").length;
    const sorted = sets.toSorted((a, b) => gapsIn(a) - gapsIn(b));
    const repairs = this.#bestOfEach(sorted, (suspects, offer) => this.#repair(suspects, [], offer));
    return sorted
      .map((suspects, i) => ({ suspects, repair: repairs[i] }))
      .sort((a, b) => likeliestFirst(a.repair, b.repair));
  }

  /**
   * Single edits that no correction stands for. A freed line keeps its sources and events, and is always enabled, which
   * can block a time-out. `tried` has the lines that are corrections by themselves.
   */
  beyond(tried: readonly Suspect[]): Repair[] {
    const { all, model } = this.#trials.lines;
    const untried = askedEvents(model).size > 0 ? all.filter((line) => !tried.includes(line)) : [];
    const kinds = [
      ...all.map((line) => this.#edits.moved(line, false)),
      ...all.map((line) => this.#edits.widened(line)),
      ...untried.map((line) => this.#edits.of(line)),
      ...all.map((line) => this.#edits.moved(line, true)),
    ];
    const repairs = this.#bestOfEach(kinds, (edits, offer) => {
      for (const edit of edits) offer(this.#tried([edit], []));
    });
    const best = new Map<Line | undefined, Repair>();
    for (const repair of repairs.sort(likeliestFirst))
      if (repair) kept(best, repair.edits[0].line, () => repair);
    return [...best.values()];
  }

  #bestOfEach<Item>(
    items: readonly Item[],
    search: (item: Item, offer: (found?: Repair) => void) => void,
  ): (Repair | undefined)[] {
    const { budget } = this.#trials;
    const end = budget.work + WORK.all;
    return items.map((item) => {
      let best: Repair | undefined;
      const offer = (found?: Repair): void => void (best = likeliestFirst(found, best) < 0 ? found : best);
      if (budget.work < end) budget.optionally(WORK.each, () => search(item, offer));
      return best;
    });
  }

  #repair(
    [suspect, ...rest]: readonly Suspect[],
    made: readonly Edit[],
    offer: (found?: Repair) => void,
  ): void {
    const fitting: Repair[] = [];
    for (const edit of kept(this.#candidates, suspect, () => [...this.#edits.of(suspect)])) {
      const found = this.#tried([...made, edit], rest);
      if (rest.length === 0) offer(found);
      else if (found) fitting.push(found);
    }
    for (const { edits } of fitting.sort(likeliestFirst).slice(0, MOST_COMBINED))
      this.#repair(rest, edits, offer);
  }

  #tried(edits: readonly Edit[], free: readonly Suspect[]): Repair | undefined {
    const trials = this.#trials;
    const changes = [
      ...edits.map(({ change }) => change),
      ...free.map((one) => this.#corrections.changeOf(one)),
    ];
    return trials.run(changes, (follow, trial) => {
      if (trials.failing(follow) || (free.length === 0 && !this.#mayErr && trial.hasMetError()))
        return undefined;
      const choices: number[] = [];
      let cost = edits.reduce(
        (sum, { rarity }) => sum + rarity,
        STRANDED_STATE * strandedBy(trials.lines, changes),
      );
      for (const log of trials.logs)
        follow(
          log,
          (set) => (cost += choices[set] ??= set === UNSTARTED ? 0 : Math.log(trial.choicesFrom(set))),
        );
      return { edits, cost };
    });
  }
}

/** How many more states no transitions lead to, once some changes are made. It is negative if there are fewer. */
function strandedBy(lines: Lines, changes: readonly Change[]): number {
  const countReached = (component: number, made: readonly Change[]): number => {
    const { initial, states } = lines.model.components[component];
    const removed = new Set(made.flatMap((change) => change.removed));
    const added = made.flatMap((change) => change.added.filter((move) => move.component === component));
    const reached = new Set(initial);
    for (const state of reached) {
      if (state === ANYWHERE) return states.length;
      const written = [...lines.leaving(component, state).values()].flat().filter((one) => !removed.has(one));
      for (const { to } of [...written, ...added.filter(({ from }) => from === state)]) reached.add(to);
    }
    return reached.size;
  };
  const components = new Set(changes.flatMap(({ at }) => at.map(({ component }) => component)));
  return [...components].reduce((sum, one) => sum + countReached(one, []) - countReached(one, changes), 0);
}
