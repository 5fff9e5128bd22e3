import { addTo } from "../../../automata/model/lists.ts";
import { counted, named } from "../../../automata/model/names.ts";
import type { Source, Span } from "../../../automata/model/span.ts";
import { didYouMean } from "../../input/findings.ts";
import { INPUT_LIMITS } from "../../input/input-limits.ts";
import { EMPTY_TRACE, formatError, ImportedAutomaton, probabilityIn } from "../imported.ts";

interface Line {
  readonly fields: readonly string[];
  readonly span: Span;
}

/** Reads the automata of a file in the UMDES format, as DESUMA and MDESops write it. */
export function readFsm(source: Source): ImportedAutomaton[] {
  return new FsmReader(source).readAll();
}

class FsmReader {
  readonly #lines: Line[];
  readonly #start: Span;
  #at = 0;
  /** One `uo` or `uc` holds for the event in the whole file. */
  readonly #hidden = new Map<string, Span>();
  readonly #uncontrollable = new Set<string>();

  constructor(source: Source) {
    this.#start = { source, start: 0, end: 0 };
    this.#lines = Array.from(source.text.matchAll(/\S[^\n]*/g), ({ 0: text, index }) => {
      const trimmed = text.trimEnd();
      const fields = trimmed.split(trimmed.includes("\t") ? "\t" : /\s+/).map((field) => field.trim());
      return { fields: fields.filter(Boolean), span: { source, start: index, end: index + trimmed.length } };
    });
  }

  readAll(): ImportedAutomaton[] {
    const automata = [];
    do {
      if (automata.length === INPUT_LIMITS.files)
        throw formatError(this.#lines[this.#at].span, "this file has too many automata", "join some of them");
      automata.push(this.#readAutomaton());
    } while (this.#at < this.#lines.length);
    for (const { events } of automata) {
      for (const [name, { span }] of events) {
        const hiddenAt = this.#hidden.get(name);
        const control = { controllable: !this.#uncontrollable.has(name) };
        events.set(name, { symbol: hiddenAt ? null : name, span: hiddenAt ?? span, control });
      }
    }
    return automata;
  }

  #expect(what: string, fits: (fields: readonly string[]) => boolean, hint: string): Line {
    const line = this.#lines.at(this.#at++);
    if (line && fits(line.fields)) return line;
    throw formatError(
      (line ?? this.#lines.at(-1))?.span ?? this.#start,
      `expected ${what}${line ? "" : ", found the end of the file"}`,
      hint,
    );
  }

  #readAutomaton(): ImportedAutomaton {
    const isFirst = this.#at === 0;
    const { fields, span } = this.#expect("the number of states", isCountLine, "a .fsm file starts with it");
    const automaton = new ImportedAutomaton(isFirst ? this.#start : span);
    const count = Number(fields[0]);
    automaton.members.set("marked", []);
    this.#readBlocks(automaton, count);
    if (count > 0) automaton.initial.add(0);
    if (this.#isAtEndOfAutomaton()) return automaton;
    this.#expect(
      "`EVENTS`, another automaton or the end of the file",
      (words) => words.join() === "EVENTS",
      `the file promises only ${counted(count, "state")}; check that, and the count of the last one`,
    );
    while (!this.#isAtEndOfAutomaton()) {
      const line = this.#expect(
        "an event, as `name c|uc o|uo`",
        ([name, ...flags]) => !/ u?[co]$/.test(name) && (areFlags(flags) || areFlags(flags.toReversed())),
        "put a tab after a name that has spaces, and between its flags",
      );
      this.#addEvent(automaton, line, line.fields.slice(1));
    }
    return automaton;
  }

  /** A number alone could be an event, unless a state follows it. */
  #isAtEndOfAutomaton(): boolean {
    const [line, next] = [this.#lines.at(this.#at), this.#lines.at(this.#at + 1)];
    return !line || (isCountLine(line.fields) && !!next && isHeader(next.fields));
  }

  #readBlocks(automaton: ImportedAutomaton, count: number): void {
    const stateOf = new Map<string, number>();
    const moves: { from: number; line: Line }[] = [];
    for (let from = 0; from < count; from++) {
      const { fields, span } = this.#expect(
        "a state, as `name marked count`",
        isHeader,
        `the file promises ${counted(count, "state")}; check that, and the count of the state before`,
      );
      const [name, marked, size] = fields;
      if (stateOf.has(name))
        throw formatError(span, `there is already a state ${named(name)}`, "rename one of them");
      stateOf.set(name, automaton.addState(name, span));
      if (/^(1|true)$/i.test(marked)) addTo(automaton.members, "marked", from);
      const hint = `${named(name)} promises ${counted(Number(size), "transition")}; put tabs between names that have spaces`;
      for (let i = 0; i < Number(size); i++)
        moves.push({ from, line: this.#expect("a transition, as `event target c|uc o|uo`", isMove, hint) });
    }
    for (const { from, line } of moves) {
      const [event, target, ...flags] = line.fields;
      const to = stateOf.get(target);
      if (to === undefined)
        throw formatError(
          line.span,
          `expected one of the states, found ${named(target)}`,
          didYouMean(target, stateOf.keys()) ?? "give it a block of its own",
        );
      if (!areFlags(flags) && automaton.notes.length === 0) automaton.noteProbabilities(line.span);
      this.#addEvent(automaton, line, flags);
      automaton.transitions.push({ from, to, event: event === EMPTY_TRACE ? null : event, span: line.span });
    }
  }

  #addEvent({ events }: ImportedAutomaton, { fields: [name], span }: Line, flags: readonly string[]): void {
    if (name === EMPTY_TRACE) return;
    if (!events.has(name)) events.set(name, { symbol: name, span });
    if (flags.includes("uo")) this.#hidden.set(name, span);
    if (flags.includes("uc")) this.#uncontrollable.add(name);
  }
}

function isCountLine(fields: readonly string[]): boolean {
  return fields.length === 1 && /^\d+$/.test(fields[0]);
}

/** MDESops allows a fourth column, for critical states. */
function isHeader(fields: readonly string[]): boolean {
  return fields.length > 2 && /^(0|1|true|false)\t\d+(\t[01])?$/i.test(fields.slice(1).join("\t"));
}

/** A state's line would pass for a transition with a probability, and hide a wrong count. */
function isMove(fields: readonly string[]): boolean {
  if (fields.length < 2 || isHeader(fields)) return false;
  const hasProbability = fields.length > 2 && probabilityIn(fields[fields.length - 1]) !== undefined;
  return areFlags(fields.slice(2, hasProbability ? -1 : undefined));
}

/** MDESops reads them by their position, so their order matters. */
function areFlags(flags: readonly string[]): boolean {
  return /^(u?c\t)?(u?o\t)?$/.test(flags.map((flag) => `${flag}\t`).join(""));
}
