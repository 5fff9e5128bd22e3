// What `locate` found, in words and places, for the terminal and the page alike.
import { kept } from "../../../automata/model/lists.ts";
import type { Model } from "../../../automata/model/model.ts";
import { counted, escapeUnprintable, listInWords, named } from "../../../automata/model/names.ts";
import { positionOf, type Position } from "../../../automata/model/span.ts";
import { declaresFailure } from "../../../diagnosability/faultless.ts";
import type { Correction, Location } from "../../report/location.ts";

const MOST_STUMBLES = 3;

/** The first line of a log that the model cannot explain. */
export interface Stumble {
  readonly file: string;
  readonly line: number;
  readonly seen: string;
  readonly isFirstReading: boolean;
}

/** A place in the model. */
export interface Pointer {
  readonly position?: Position;
  /** Its source line. */
  readonly source?: string;
  readonly remark?: string;
  /** What to write there. */
  readonly text?: string;
  /** From 0 to 1. */
  readonly suspicion: number;
}

/** A list of suspects, each of one or more places. */
export interface Suspects {
  readonly lead: string;
  readonly items: readonly (readonly Pointer[])[];
  /** How many are shown unless all are asked for. */
  readonly most: number;
}

export interface Chapter {
  readonly title?: string;
  readonly position?: Position;
  readonly sentences: readonly string[];
  readonly lists: readonly Suspects[];
}

interface Question {
  readonly stumbles: readonly Stumble[];
  readonly logs: number;
  readonly maxChanges?: number;
  /** The specifications that were asked for by name. */
  readonly only?: readonly string[];
}

type Change = Correction["changes"][number];
type Edit = NonNullable<Change["edit"]>;
type PointAt = (position: Position | undefined, rest: Omit<Pointer, "position" | "source">) => Pointer;

export function tellBlame(model: Model, location: Location, question: Question): Chapter[] {
  const lines = new Map<string, string[] | undefined>();
  const pointAt: PointAt = (position, rest) => {
    const split = (): string[] | undefined =>
      model.sources.find(({ file }) => file === position?.file)?.text.split("\n");
    return {
      position,
      source: position && kept(lines, position.file, split)?.[position.line - 1]?.trim(),
      ...rest,
    };
  };
  if (question.stumbles.length > 0) return [tellCorrections(model, location, question, pointAt)];
  const safe = location.specs.filter(({ violable }) => !violable).map(({ name }) => named(name));
  const sentences = [
    ...(location.corrections ? [`The model explains ${theLogs(question.logs)}.`] : []),
    ...(safe.length > 0 ? [`No run violates ${listInWords(safe, "or", 8)}.`] : []),
  ];
  const violable = location.specs.filter(({ violable }) => violable);
  const isFailure = ({ name }: Location["specs"][number]): boolean =>
    !question.only && model.specs.some((spec) => spec.name === name && declaresFailure(model, spec));
  const failures = violable.filter(isFailure);
  // Beside a requirement or a log, the faults that are meant to happen would only be in the way.
  const told =
    failures.length < location.specs.length || location.corrections
      ? violable.filter((spec) => !isFailure(spec))
      : violable;
  const untold = violable.length - told.length;
  return [
    ...(sentences.length > 0 ? [{ sentences, lists: [] }] : []),
    ...told.map((spec) => tellViolation(spec, pointAt)),
    ...(untold > 0
      ? [
          {
            sentences: [
              `\`--only NAME\` shows what leads to ${untold > 1 ? `any of the ${untold} faults` : "the fault"}.`,
            ],
            lists: [],
          },
        ]
      : []),
  ];
}

function theLogs(count: number): string {
  return count === 1 ? "the log" : count === 2 ? "both logs" : `all ${counted(count, "log")}`;
}

function tellCorrections(model: Model, location: Location, question: Question, pointAt: PointAt): Chapter {
  const { corrections = [], edits = [], missing, furthest = [] } = location;
  const { stumbles, logs, maxChanges = 2 } = question;
  if (missing) {
    const names = listInWords(missing.map(named), "or", 8);
    return {
      sentences: [`No component has ${names}, which ${logs > 1 ? "the logs have" : "the log has"}.`],
      lists: [],
    };
  }
  const sentences = stumbles
    .slice(0, MOST_STUMBLES)
    .map(
      ({ file, line, seen }) =>
        `${escapeUnprintable(file)}:${line}: the model cannot explain \`${seen}\` here.`,
    );
  if (stumbles.length > MOST_STUMBLES)
    sentences.push(`It fails on ${counted(stumbles.length - MOST_STUMBLES, "more log")}.`);
  const list = <Item>(
    lead: string,
    all: readonly Item[],
    most: number,
    strongest: number,
    point: (item: Item, suspicion: number) => Pointer[],
  ): Suspects[] =>
    all.length > 0
      ? [{ lead, items: all.map((item, rank) => point(item, strongest / (1 + rank / 2))), most }]
      : [];
  const atChanges = (changes: readonly Change[], suspicion: number): Pointer[] =>
    changes.map((change) => pointerOf(model, change, pointAt, suspicion));
  if (corrections.length + edits.length === 0) {
    const verdict = stumbles.some(({ isFirstReading }) => isFirstReading)
      ? "No initial state shows that first reading, so no transition is to blame. Look at the initial values and the signals, or give `--start anywhere`."
      : `No change to ${maxChanges === 1 ? "one transition" : `${maxChanges} transitions or fewer`} was found that makes ${theLogs(logs)} fit. The mistake may be in an initial state${model.signals.length > 0 ? ", a signal, or a prop that a signal reads" : " or an invariant"}, which \`locate\` does not change. \`--max-changes\` allows more, and \`--start anywhere\` is for a log that begins in the middle of a run.`;
    return {
      sentences: [...sentences, verdict],
      lists: list(
        "One change explains the most at:",
        furthest.map((change) => [change]),
        5,
        0.5,
        atChanges,
      ),
    };
  }
  const sets = corrections.map(({ changes }) => changes);
  const size = sets.at(0)?.length ?? 1;
  const combined = size > 1 ? sets.filter(([{ edit }]) => edit) : [];
  const others = sets.filter(([{ edit }]) => !edit);
  const hasEdits = edits.length + combined.length > 0;
  const fit = `${theLogs(logs)} fit`;
  const atEdit = (edit: Edit, suspicion: number): Pointer[] => [
    pointAt(edit.position ?? placeIn(model, edit.component), {
      remark: edit.summary,
      text: edit.text,
      suspicion,
    }),
  ];
  return {
    sentences,
    lists: [
      ...list(
        edits.length > 1
          ? `Each of these edits was tried, and makes ${fit}. The likeliest is first:`
          : `This edit was tried, and makes ${fit}:`,
        edits,
        5,
        1,
        atEdit,
      ),
      ...list(
        `These ${size} edits together were tried, and make ${fit}${combined.length > 1 ? ". The likeliest are first" : ""}:`,
        combined,
        3,
        edits.length > 0 ? 0.3 : 1,
        atChanges,
      ),
      ...list(
        `${size > 1 ? `${size} changes` : "A change"} here can ${hasEdits ? "also " : ""}make ${fit}, though no simple edit does:`,
        others,
        hasEdits ? 3 : 10,
        hasEdits ? 0.15 : 0.6,
        atChanges,
      ),
    ],
  };
}

/** A gap has no line, so the first from its state stands for it, or else its component. */
function placeIn({ components }: Model, name: string | undefined, state?: string): Position | undefined {
  const component = components.find((one) => one.name === name);
  const span =
    component?.transitions.find(({ from, line }) => line && component.states[from] === state)?.line?.span ??
    component?.span;
  return span && positionOf(span);
}

function pointerOf(model: Model, change: Change, pointAt: PointAt, suspicion: number): Pointer {
  const { summary, text } = change.edit ?? {};
  if ("position" in change) return pointAt(change.position, { remark: summary, text, suspicion });
  const gap = `${named(change.component)} has no line for ${named(change.event)} in ${named(change.state)}`;
  return pointAt(placeIn(model, change.component, summary ? undefined : change.state), {
    remark: summary ?? gap,
    text,
    suspicion,
  });
}

function tellViolation(
  { name, position, withoutFault, seeds, partial, ranking }: Location["specs"][number],
  pointAt: PointAt,
): Chapter {
  const lists: Suspects[] = [];
  if (seeds.length > 0) {
    const what =
      seeds[0].length === 1
        ? seeds.length > 1
          ? "any of these lines"
          : "this line"
        : `${seeds.length > 1 ? "any of these sequences of lines" : "these lines"}, in this order`;
    lists.push({
      lead: `It is inevitable once a run has taken ${what}:`,
      items: seeds.map((seed) => seed.map((place) => pointAt(place, { suspicion: ranking ? 0 : 1 }))),
      most: 3,
    });
  }
  if (ranking?.lines.length) {
    const [failing, passing] = (["failing", "passing"] as const).map((kind) =>
      counted(ranking[kind].runs, `${kind} ${ranking[kind].from === "logs" ? "log" : "simulated run"}`),
    );
    lists.push({
      lead: `A guess, from the lines that ${failing} and ${passing} depend on:`,
      items: ranking.lines.map(({ position, score, failing, passing }) => [
        pointAt(position, {
          remark: `score ${score.toFixed(2)}, in ${failing} failing and ${passing} passing`,
          suspicion: score,
        }),
      ]),
      most: 5,
    });
  }
  const noSeed = partial
    ? "The plant is too large to list, so no sequence of lines that makes it inevitable was looked for."
    : "No sequence of up to three lines makes it inevitable.";
  return {
    title: `${named(name)} can be violated${withoutFault ? " without any fault" : ""}`,
    position,
    sentences: seeds.length > 0 ? [] : [noSeed],
    lists,
  };
}
