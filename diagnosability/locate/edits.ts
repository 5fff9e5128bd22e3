import { operation, READS_ENABLED, readsOf } from "../../automata/model/expression.ts";
import { NO_EVENT, participantsOf, type Transition, type Update } from "../../automata/model/model.ts";
import { showName } from "../../automata/model/names.ts";
import type { Span } from "../../automata/model/span.ts";
import type { Change, Move } from "./changes.ts";
import { askedEvents } from "./corrections.ts";
import type { Gap, Line, Lines, Suspect } from "./lines.ts";
import { partsOf, Spellings, textAt } from "./spellings.ts";

/** One concrete thing to write. */
export interface Edit {
  readonly change: Change;
  /** The line that it rewrites. Without one, it adds a line. */
  readonly line?: Line;
  readonly summary: string;
  /** In a `.des` file: the whole line as it is to be. */
  readonly text?: string;
  /** How unusual such a mistake is, as a logarithm. */
  readonly rarity: number;
}

const RARITY = { common: 0, assignment: 1, moved: 1, newLine: 2, newAssignment: 4 };

/** The edits that are worth trying on a suspect. */
export class Edits {
  readonly #lines: Lines;
  readonly #spellings: Spellings;
  readonly #participants: readonly number[][];
  readonly #asked: ReadonlySet<number>;

  constructor(lines: Lines) {
    this.#lines = lines;
    this.#participants = participantsOf(lines.model);
    this.#asked = askedEvents(lines.model);
    this.#spellings = new Spellings(lines.model);
  }

  *of(suspect: Suspect): Iterable<Edit> {
    if (suspect.kind === "gap") yield* this.#newLines(suspect);
    else {
      yield* this.#targets(suspect);
      yield* guards(suspect);
      yield* this.#assignments(suspect);
    }
  }

  /** Another source or event for a line that has one of each. The edits that change an alphabet cost more to try. */
  *moved(line: Line, changesAlphabet: boolean): Iterable<Edit> {
    const scopes = scopesOf(line);
    if (new Set(scopes.map(({ component, instance }) => `${component} ${instance}`)).size < scopes.length)
      return;
    const spans = partsOf(line.written, line.parts[0].transition);
    const tried = new Set([line.parts.map(({ transition }) => transition.from).join()]);
    for (const [text, sources] of changesAlphabet ? [] : this.#spellings.states.commonTo(scopes)) {
      if (tried.size === tried.add(sources.join()).size) continue;
      const replacement = spans && { span: spans.sources, text };
      yield rewritten(
        line,
        `change the source to \`${text}\``,
        RARITY.moved,
        (_, part) => ({ from: sources[part] }),
        replacement,
      );
    }
    const asks = asksEnabled(line);
    const triedEvents = new Set([line.parts.map(({ transition }) => transition.event).join()]);
    for (const [text, events] of this.#spellings.events.commonTo(scopes)) {
      if (triedEvents.size === triedEvents.add(events.join()).size) continue;
      // Guards may not ask `enabled` of each other in a circle.
      if (asks && events.some((event) => this.#asked.has(event))) continue;
      const participants = this.#participantsWith(line, events);
      // An event that a component declares is seldom shared by all instances of another, or by any if it is hidden.
      const { span, symbol } = this.#lines.model.events[events[0]];
      const isForeign = !span && this.#participants[events[0]].some((one) => one !== scopes[0].component);
      if (participants && ((!span && events[0] === events[1]) || (isForeign && symbol === null))) continue;
      if (!!participants !== changesAlphabet) continue;
      const replacement = spans && { span: spans.events, text: ` : ${text}` };
      const edit = rewritten(
        line,
        `change the event to \`${text}\``,
        RARITY.moved,
        (_, part) => ({ event: events[part] }),
        replacement,
      );
      yield { ...edit, change: { ...edit.change, participants } };
    }
  }

  /** One more event on a line that has several instances. Each of them has a gap, and no one new line could fill them all. */
  *widened(line: Line): Iterable<Edit> {
    const { parts, written } = line;
    const spans = partsOf(written, parts[0].transition);
    if (
      !spans ||
      parts[0].transition.event === NO_EVENT ||
      parts.every(({ component }) => component === parts[0].component)
    )
      return;
    for (const [text, events] of this.#spellings.events.commonTo(scopesOf(line))) {
      const added = parts.map(({ component, transition }, part) => ({
        ...transition,
        component,
        event: events[part],
      }));
      const isGap = ({ component, from, event }: Move): boolean =>
        this.#participants[event].includes(component) && !this.#lines.leaving(component, from).has(event);
      if (!added.every(isGap) || (asksEnabled(line) && events.some((event) => this.#asked.has(event))))
        continue;
      const end = { ...spans.events, start: spans.events.end };
      const edit = rewritten(line, `add the event \`${text}\``, RARITY.moved, () => ({}), {
        span: end,
        text: `, ${text}`,
      });
      yield { ...edit, change: { removed: [], added, at: added } };
    }
  }

  /** The components of each event once a line has other events, if that changes any. */
  #participantsWith({ parts }: Line, events: readonly number[]): number[][] | undefined {
    const { components } = this.#lines.model;
    const removed = new Set(parts.map(({ transition }) => transition));
    const participants = [...this.#participants];
    parts.forEach(({ component, transition: { event } }) => {
      const { transitions, listed } = components[component];
      const stays =
        event === NO_EVENT ||
        listed?.includes(event) ||
        transitions.some((one) => one.event === event && !removed.has(one));
      if (!stays) participants[event] = participants[event].filter((one) => one !== component);
    });
    parts.forEach(({ component }, part) => {
      if (!participants[events[part]].includes(component))
        participants[events[part]] = [...participants[events[part]], component].sort((a, b) => a - b);
    });
    return participants.some((some, event) => some.join() !== this.#participants[event].join())
      ? participants
      : undefined;
  }

  *#targets(line: Line): Iterable<Edit> {
    const tried = new Set([line.parts.map(({ transition }) => transition.to).join()]);
    for (const [text, targets] of this.#spellings.states.commonTo(scopesOf(line))) {
      if (tried.size === tried.add(targets.join()).size) continue;
      const replacement = line.written.target && { span: line.written.target, text };
      yield rewritten(
        line,
        `change the target to \`${text}\``,
        RARITY.common,
        (_, part) => ({ to: targets[part] }),
        replacement,
      );
    }
  }

  *#assignments(line: Line): Iterable<Edit> {
    const { span, target } = line.written;
    const written = line.parts[0].transition.updates;
    const texts = written.map((update) => (update.span ? textAt(update.span) : ""));
    const listing = (list: readonly string[]): Replacement | undefined => {
      const before = textAt({ ...span, end: written[0]?.span?.start ?? span.end });
      const head = written.length > 0 ? before.replace(/\s*do\s*$/, "") : before;
      return target && { span, text: list.length > 0 ? `${head} do ${list.join(", ")}` : head };
    };
    for (const [text, updates] of this.#spellings.assignments.commonTo(scopesOf(line))) {
      if (texts.includes(text)) continue;
      const index = written.findIndex(({ variable }) => variable === updates[0].variable);
      const change = (transition: Transition, part: number): { updates: Update[] } => ({
        updates: [
          ...transition.updates.filter(({ variable }) => variable !== updates[part].variable),
          updates[part],
        ],
      });
      yield index < 0
        ? rewritten(line, `add \`${text}\``, RARITY.assignment, change, listing([...texts, text]))
        : rewritten(
            line,
            `change the assignment to \`${text}\``,
            RARITY.assignment,
            change,
            listing(texts.with(index, text)),
          );
    }
    for (const [index, { variable }] of written.entries()) {
      const summary = `drop the assignment to \`${showName(this.#lines.model.variables[variable].name)}\``;
      const change = ({ updates }: Transition): { updates: Update[] } => ({
        updates: updates.toSpliced(index, 1),
      });
      yield rewritten(line, summary, RARITY.common, change, listing(texts.toSpliced(index, 1)));
    }
  }

  *#newLines({ component, state: from, event }: Gap): Iterable<Edit> {
    const { events, components } = this.#lines.model;
    const { name, states, transitions } = components[component];
    const lines = this.#lines.of(transitions);
    // A line that is added to a template would change its other instances too.
    const isWritable = lines.every(
      ({ written, parts }) => written.target && parts.every((part) => part.component === component),
    );
    const instances = lines.map(({ written }) => written.instance);
    const instance = instances.includes(undefined)
      ? undefined
      : instances.toSorted((a = "", b = "") => a.length - b.length)[0];
    const assignments = this.#spellings.assignments.commonTo([{ component, instance }]);
    for (const [assignment, updates] of [["", []] as [string, Update[]], ...assignments]) {
      for (const to of states.keys()) {
        const text = `${showName(states[from])} -> ${showName(states[to])} : ${showName(events[event].name)}${assignment && ` do ${assignment}`}`;
        const added = [{ component, from, event, to, updates }];
        yield {
          change: { removed: [], added, at: added },
          summary: isWritable
            ? `add a line to \`${showName(name)}\``
            : `give \`${showName(name)}\` alone the transition \`${text}\``,
          text: isWritable ? text : undefined,
          rarity: assignment ? RARITY.newAssignment : RARITY.newLine,
        };
      }
    }
  }
}

interface Replacement {
  readonly span: Span;
  readonly text: string;
}

function asksEnabled({ parts }: Line): boolean {
  return parts.some(({ transition: { guard } }) => guard && readsOf(guard) & READS_ENABLED);
}

function scopesOf({ parts }: Line): { component: number; instance?: string }[] {
  return parts.map(({ component, transition }) => ({ component, instance: transition.line?.instance }));
}

function* guards(line: Line): Iterable<Edit> {
  const { span, guard: written } = line.written;
  const first = line.parts[0].transition.guard;
  if (!line.parts.some(({ transition }) => transition.guard)) return;
  const start = written && span.start + textAt({ ...span, end: written.start }).trimEnd().length;
  const removal = written && start !== undefined ? { span: { ...written, start }, text: "" } : undefined;
  yield rewritten(line, "drop the guard", RARITY.common, () => ({ guard: undefined }), removal);
  if (!written) return;
  const condition = textAt(written).replace(/^when\s*/, "");
  const isNegated = first?.kind === "operation" && first.operator === "!" && condition.startsWith("!");
  const text = isNegated
    ? condition.slice(1).trim()
    : /^[\w.[\]]+$/.test(condition)
      ? `!${condition}`
      : `!(${condition})`;
  const negated = ({ guard }: Transition): Partial<Move> => ({ guard: guard && operation("!", [guard]) });
  yield rewritten(line, "negate the guard", RARITY.common, negated, { span: written, text: `when ${text}` });
}

function rewritten(
  line: Line,
  summary: string,
  rarity: number,
  change: (transition: Transition, part: number) => Partial<Move>,
  replacement: Replacement | undefined,
): Edit {
  const { span } = line.written;
  const before = line.parts.map(({ component, transition }) => ({ ...transition, component }));
  const added = before.map((move, part) => ({ ...move, ...change(move, part) }));
  return {
    change: { removed: line.parts.map(({ transition }) => transition), added, at: [...before, ...added] },
    line,
    summary,
    text:
      replacement &&
      textAt({ ...span, end: replacement.span.start }) +
        replacement.text +
        textAt({ ...span, start: replacement.span.end }),
    rarity,
  };
}
