import { kept } from "../../automata/model/lists.ts";
import type { Model, Transition, WrittenLine } from "../../automata/model/model.ts";
import type { Source } from "../../automata/model/span.ts";

export interface Part {
  readonly component: number;
  readonly transition: Transition;
}

/** A written transition, with all its sources, events and instances. */
export interface Line {
  readonly kind: "line";
  readonly index: number;
  readonly written: WrittenLine;
  readonly parts: Part[];
}

/** An event of a component's alphabet on which no transition is written from one of its states. */
export interface Gap {
  readonly kind: "gap";
  readonly component: number;
  readonly state: number;
  readonly event: number;
}

export type Suspect = Line | Gap;

/** The lines and gaps of a model. Each is one object, so they can be compared. */
export class Lines {
  readonly model: Model;
  readonly all: Line[] = [];
  readonly #ofTransition = new Map<Transition, Line>();
  /** For each component and state: the transitions from there, by event. */
  readonly #leaving: Map<number, Transition[]>[][];
  readonly #gaps = new Map<string, Gap>();

  constructor(model: Model) {
    this.model = model;
    const byPlace = new Map<Source, Map<number, Line>>();
    this.#leaving = model.components.map(({ states, transitions }, component) => {
      const leaving = states.map(() => new Map<number, Transition[]>());
      for (const transition of transitions) {
        kept(leaving[transition.from], transition.event, () => []).push(transition);
        const written = transition.line;
        if (!written) continue;
        const inFile = kept(byPlace, written.span.source, () => new Map<number, Line>());
        const line = kept(inFile, written.span.start, () => {
          this.all.push({ kind: "line", index: this.all.length, written, parts: [] });
          return this.all[this.all.length - 1];
        });
        line.parts.push({ component, transition });
        this.#ofTransition.set(transition, line);
      }
      return leaving;
    });
  }

  /** The lines that some transitions are written on. */
  of(transitions: Iterable<Transition>): Line[] {
    return [...new Set(Array.from(transitions).flatMap((one) => this.#ofTransition.get(one) ?? []))];
  }

  leaving(component: number, state: number): ReadonlyMap<number, readonly Transition[]> {
    return this.#leaving[component][state];
  }

  /** The lines on which a component takes an event from a state, or else the gap there. */
  suspectsAt(component: number, state: number, event: number): Suspect[] {
    const written = this.#leaving[component][state].get(event);
    if (written) return this.of(written);
    const key = `${component} ${state} ${event}`;
    return [kept(this.#gaps, key, () => ({ kind: "gap", component, state, event }))];
  }
}
