import { ROOT } from "../../automata/graph/graph.ts";
import { NO_EVENT, obscuredEvents } from "../../automata/model.ts";
import { listInWords, named, unusedName } from "../../automata/names.ts";
import type { Plant } from "../../automata/plant/plant.ts";
import { EMPTY_TRACE } from "./read-fsm.ts";

/** A composed plant in a format with one automaton and nothing else, and what that could not hold. */
export interface FlatText {
  readonly text: string;
  readonly losses: readonly string[];
}

interface Flat {
  readonly states: {
    readonly name: string;
    readonly isMarked: boolean;
    readonly moves: readonly { readonly event: string | null; readonly to: number }[];
  }[];
  readonly initial: number[];
  /** Whether each event is observable. */
  readonly events: Map<string, boolean>;
  readonly losses: string[];
}

/** `forbidden` matches what a name in the format cannot have. */
function flatten(plant: Plant, forbidden: RegExp): Flat {
  const { model, graph } = plant;
  plant.expectRoomForObjects();
  const spell = (name: string): string => name.replace(forbidden, "_") || "_";
  const obscured = obscuredEvents(model);
  const taken = new Set([EMPTY_TRACE]);
  const ofSymbol = new Map<string, string>();
  const [shared, respelled, renamed]: string[][] = [[], [], []];
  const names = model.events.map(({ name, symbol }, event) => {
    if (symbol === null || !obscured.has(event)) {
      const written = unusedName(spell(name), taken);
      if (written !== name) respelled.push(`${named(name)} as ${named(written)}`);
      if (symbol !== null && symbol !== name) renamed.push(named(name));
      return written;
    }
    shared.push(named(name));
    const written = ofSymbol.get(symbol) ?? unusedName(spell(symbol), taken);
    ofSymbol.set(symbol, written);
    return written;
  });
  const marks = model.components.flatMap(({ name, labels }, component) => {
    const marked = labels.get(`${name}.marked`) ?? labels.get("marked");
    return marked ? [{ component, marked: new Set(marked) }] : [];
  });
  const stateNames = new Set(["EVENTS"]);
  const states = Array.from({ length: plant.stateCount }, (_, i) => ({
    name: unusedName(spell(Object.values(plant.describeState(i + 1)).join("|")), stateNames),
    isMarked:
      marks.length > 0 && marks.every(({ component, marked }) => marked.has(plant.field(i + 1, component))),
    moves: plant.isDeadlock(i + 1)
      ? []
      : graph.edgesOf(i + 1).map((edge) => ({
          event: graph.label[edge] === NO_EVENT ? null : names[graph.label[edge]],
          to: graph.target[edge] - 1,
        })),
  }));
  const hasLabels = model.components.some(({ name, labels }) =>
    [...labels.keys()].some((label) => label !== "marked" && label !== `${name}.marked`),
  );
  const parts = {
    specifications: model.specs.length,
    assumptions: model.assumptions.length,
    sensors: model.sensors.length,
    props: model.props.length,
    labels: +hasLabels,
  };
  const dropped = Object.entries(parts).flatMap(([part, count]) => (count > 0 ? part : []));
  const losses = [
    dropped.length > 0 && `the ${listInWords(dropped)} are left out`,
    shared.length > 0 &&
      `events cannot share a symbol, so ${listInWords(shared, "and", 4)} are written as their symbols`,
    respelled.length > 0 && `some names are not possible, so it has ${listInWords(respelled, "and", 4)}`,
    renamed.length > 0 &&
      `an event is seen by its own name, so the symbols of ${listInWords(renamed, "and", 4)} are lost`,
  ].filter((loss) => loss !== false);
  return {
    states,
    initial: graph.edgesOf(ROOT).map((edge) => graph.target[edge] - 1),
    events: new Map(names.map((name, event) => [name, model.events[event].symbol !== null])),
    losses,
  };
}

/** The token flavour of a libFAUDES generator. */
export function writeGen(plant: Plant): FlatText {
  const { states, initial, events, losses } = flatten(plant, /[^!-~]|["#]/gu);
  const silent = unusedName("epsilon", new Set(events.keys()));
  if (states.some(({ moves }) => moves.some(({ event }) => event === null))) {
    events.set(silent, false);
    losses.push(`a step needs an event, so those without one get the hidden event ${named(silent)}`);
  }
  const string = (name: string): string =>
    `"${name.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;")}"`;
  const names = states.map(({ name }) => string(name));
  const section = (tag: string, lines: readonly string[]): string =>
    `<${tag}>\n${lines.map((line) => `${line}\n`).join("")}</${tag}>\n`;
  const sections = [
    section(
      "Alphabet",
      [...events].map(([name, isObservable]) => string(name) + (isObservable ? "" : " +o+")),
    ),
    section("States", names),
    section(
      "TransRel",
      states.flatMap(({ moves }, from) => [
        ...new Set(moves.map(({ event, to }) => `${names[from]} ${string(event ?? silent)} ${names[to]}`)),
      ]),
    ),
    section(
      "InitStates",
      initial.map((state) => names[state]),
    ),
    section(
      "MarkedStates",
      names.filter((_, state) => states[state].isMarked),
    ),
  ];
  return { text: `<Generator name="Plant">\n\n${sections.join("\n")}\n</Generator>\n`, losses };
}

/** The UMDES format. The plant's first state is an initial one, as that needs. */
export function writeFsm(plant: Plant): FlatText {
  const { states, initial, events, losses } = flatten(plant, /\p{C}|[^\S ]|^ | $/gu);
  const blocks = [...states];
  if (initial.length > 1) {
    blocks.unshift({
      name: unusedName("start", new Set(states.map(({ name }) => name))),
      isMarked: false,
      moves: initial.map((to) => ({ event: null, to })),
    });
    losses.push(
      "there is only one initial state, so a new one leads to the others by steps without an event",
    );
  }
  const flags = (event: string | null): string => (event !== null && events.get(event) ? "c\to" : "c\tuo");
  const used = new Set(states.flatMap(({ moves }) => moves.map(({ event }) => event)));
  const unused = [...events.keys()]
    .filter((event) => !used.has(event))
    .map((event) => `${event}\t${flags(event)}\n`);
  const paragraphs = [
    `${blocks.length}\n`,
    ...blocks.map(
      ({ name, isMarked, moves }) =>
        `${name}\t${+isMarked}\t${moves.length}\n${moves.map(({ event, to }) => `${event ?? EMPTY_TRACE}\t${states[to].name}\t${flags(event)}\n`).join("")}`,
    ),
    ...(unused.length > 0 ? [`EVENTS\n${unused.join("")}`] : []),
  ];
  return { text: paragraphs.join("\n"), losses };
}
