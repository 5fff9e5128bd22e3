import type { Component, Model, Transition } from "../../../automata/model/model.ts";
import { showName } from "../../../automata/model/names.ts";
import type { State } from "../../../automata/model/run.ts";
import { writeDot } from "../../../grammar/formats/dot/write-dot.ts";
import { componentFigure, moveTag, stateTag } from "../drawings/component-figure.ts";
import type { Cell } from "../story/rows.ts";
import { Html, markup } from "./html.ts";

/** A larger component is drawn only around the runs. */
const MOST_STATES = 30;
const MOST_TRANSITIONS = 120;
/** Those that a trace shows at once are drawn whatever their number. */
const MOST_OTHER_COMPONENTS = 250;

/** A component, the class of the state that it is in, and that of the transition that led there. */
type Move = readonly [component: number, state: string, transition?: string];

/** Names the parts of the drawings that the steps of a page light up, and then draws each component once. */
export class ComponentDrawings {
  readonly #model: Model;
  readonly #stateNumbers: readonly Map<unknown, number>[];
  readonly #alphabets: readonly Set<string>[];
  readonly #visited: readonly Set<number>[];
  readonly #taken: readonly Set<string>[];
  readonly #chosen = new Set<number>();

  constructor(model: Model) {
    this.#model = model;
    this.#stateNumbers = model.components.map(
      ({ states }) => new Map(states.map((name, state) => [name, state])),
    );
    this.#alphabets = model.components.map(
      ({ alphabet }) => new Set(alphabet.map((event) => model.events[event].name)),
    );
    this.#visited = model.components.map(() => new Set());
    this.#taken = model.components.map(() => new Set());
  }

  get count(): number {
    return this.#model.components.length;
  }

  /** The components among some names, those that are `first` before the others. */
  choose(names: readonly string[], first: readonly string[]): number[] {
    const { components } = this.#model;
    const chosen = components.flatMap(({ name }, index) => (names.includes(name) ? index : []));
    for (const index of chosen) this.#chosen.add(index);
    const isFirst = (index: number): number => +first.includes(components[index].name);
    return chosen.sort((a, b) => isFirst(b) - isFirst(a));
  }

  startIn(state: State): Move[] {
    return this.#model.components.map((_, index) => [index, stateTag(this.#visit(index, state))]);
  }

  movesOf(step: Pick<Cell, "before" | "event" | "state"> | undefined, isFolded: boolean): Move[] {
    if (!step) return [];
    return this.#model.components.flatMap((_, index): Move[] => {
      const [from, to] = [this.#visit(index, step.before), this.#visit(index, step.state)];
      if (isFolded) return from === to ? [] : [[index, stateTag(to)]];
      if (step.event === null ? from === to : !this.#alphabets[index].has(step.event)) return [];
      this.#taken[index].add(moveTag(from, to));
      return [[index, stateTag(to), moveTag(from, to)]];
    });
  }

  /** A figure for each component, with at least the states and steps that were asked about. */
  figures(render: (dot: string) => string): Html[] {
    return this.#model.components.flatMap((component, index) => {
      if (index >= MOST_OTHER_COMPONENTS && !this.#chosen.has(index)) return [];
      const { states, transitions } = partAround(component, this.#visited[index], this.#taken[index]);
      const isPart =
        states.length < component.states.length || transitions.length < component.transitions.length;
      const name = showName(component.name);
      const { nodes, edges } = componentFigure(this.#model, component, states, transitions);
      // Graphviz lets a label touch its edge, and the label beside it.
      const spaced = edges.map((edge) => ({ ...edge, lines: edge.lines.map((line) => `  ${line}  `) }));
      const dot = writeDot({
        figures: [{ nodes, edges: spaced }],
        direction: states.length > 2 ? "TB" : "LR",
      });
      const note =
        isPart && ` (the part around the runs: ${states.length} of ${component.states.length} states)`;
      return markup`<figure id="component-${index}" data-component="${index}"><figcaption>${name}${note}</figcaption><div role="img" aria-label="The states of ${name}">${inline(render(dot))}</div></figure>`;
    });
  }

  #visit(component: number, state: State): number {
    const local = this.#stateNumbers[component].get(state[this.#model.components[component].name]) ?? 0;
    this.#visited[component].add(local);
    return local;
  }
}

/** A drawing is copied into the traces, so it can have no ids. The page's style gives the font. */
function inline(svg: string): Html {
  return new Html(
    svg.replace(
      /<\?xml[^>]*>|<title>[^<]*<\/title>|(?<=<g) id="\w+"|\s+(?:xmlns(?::\w+)?|font-family)="[^"]*"(?=[^<]*>)|(?<=<svg[^<>]*\d)pt/g,
      "",
    ),
  );
}

/** The visited states and the taken transitions, and as many of their neighbours as fit. */
function partAround(
  { states: all, transitions }: Component,
  visited: ReadonlySet<number>,
  taken: ReadonlySet<string>,
): { states: number[]; transitions: Transition[] } {
  const states = new Set(all.length <= MOST_STATES ? all.keys() : visited);
  for (const { from, to } of transitions) if (visited.has(from) && states.size < MOST_STATES) states.add(to);
  let room = MOST_TRANSITIONS;
  return {
    states: [...states].sort((a, b) => a - b),
    transitions: transitions.filter(
      ({ from, to }) => taken.has(moveTag(from, to)) || (states.has(from) && states.has(to) && room-- > 0),
    ),
  };
}
