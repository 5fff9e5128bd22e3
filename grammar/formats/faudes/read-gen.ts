import { addTo } from "../../../automata/model/lists.ts";
import type { Span } from "../../../automata/model/span.ts";
import { formatError, ImportedAutomaton } from "../imported.ts";
import {
  attribute,
  integerIn,
  isName,
  isSection,
  unexpected,
  type Item,
  type Section,
} from "./faudes-tokens.ts";
import { Alphabet } from "./gen-events.ts";
import { index, StateTable, type Reference } from "./gen-states.ts";
import { Skipped } from "./skipped.ts";

const GENERATORS = ["Generator", "cGenerator", "aGenerator"];

/** Reads a libFAUDES generator, in its token or XML flavour. */
export function readGenerator(root: Section): ImportedAutomaton {
  return new GeneratorReader(root).automaton;
}

class GeneratorReader {
  readonly automaton: ImportedAutomaton;
  readonly #skipped = new Skipped();
  readonly #alphabet = new Alphabet(this.#skipped);
  readonly #states: StateTable;
  readonly #transitions = new Set<string>();
  readonly #isAlphabetGiven: boolean;

  constructor(root: Section) {
    const automaton = (this.automaton = new ImportedAutomaton(root.span));
    const states = (this.#states = new StateTable(automaton, this.#skipped));
    const sections = this.#sectionsOf(root);
    const taken = new Set<Section>();
    const take = (among: readonly Section[], ...tags: string[]): Section[] =>
      among
        .filter(({ tag }) => tags.includes(tag))
        .slice(0, 1)
        .filter((section) => taken.add(section));
    const relation = take(sections, "TransRel", "T", "TransitionRelation").at(0);
    if (!relation)
      throw formatError(
        root.span,
        "expected a `<TransRel>` section in this generator",
        "an automaton without transitions has an empty one",
      );
    const initial = take(sections, "InitStates", "I");
    const marked = take(sections, "MarkedStates", "M");
    // A trailing section is skipped, even one that is named like an earlier one.
    const leading = sections.slice(0, sections.indexOf(relation));
    automaton.members.set("marked", []);
    for (const section of take(leading, "Alphabet", "A")) this.#alphabet.read(section);
    for (const section of take(leading, "States", "S", "StateSet"))
      states.declareAll(section, [relation, ...initial, ...marked]);
    this.#isAlphabetGiven = this.#alphabet.size > 0;
    this.#readTransitions(relation);
    for (const section of initial) for (const state of states.statesIn(section)) automaton.initial.add(state);
    for (const section of marked)
      for (const state of states.statesIn(section)) addTo(automaton.members, "marked", state);
    for (const section of sections.filter((one) => !taken.has(one))) {
      if (section.tag === "EventAttributes") this.#alphabet.readOldAttributes(section);
      else if (!this.#alphabet.readOldList(section)) this.#skipped.add(section);
    }
    states.nameAll();
    for (const [name, event] of this.#alphabet.imported()) automaton.events.set(name, event);
    automaton.notes.push(...this.#skipped.notes());
  }

  /** The sections of a generator, with those of the wrappers around it. Its first word is its name. */
  #sectionsOf(section: Section): Section[] {
    const type = section.attributes.get("ftype") ?? "";
    // Its marked states are an acceptance condition.
    if (/bue?chi/i.test(type)) this.#skipped.addUnmodelled(type, section.span);
    const core = section.items.findLastIndex((item) => isSection(item, "TransRel", "T", "InitStates", "I"));
    return section.items.flatMap((item, position) => {
      if (item.kind === "section") return isSection(item, ...GENERATORS) ? this.#sectionsOf(item) : item;
      if (position > 0 && position < core) throw unexpected(item, section, "a section such as `<Alphabet>`");
      if (position > 0) this.#skipped.add(item);
      return [];
    });
  }

  #readTransitions(section: Section): void {
    const { items } = section;
    const reference = (item: Item | undefined): Reference => {
      if (!item || item.kind === "section" || (item.kind === "flag" && item.text.startsWith("+")))
        throw unexpected(item, section, "a state");
      return { key: item.kind === "string" ? item.text : index(item.text, item.span), span: item.span };
    };
    for (let at = 0; at < items.length; at++) {
      const item = items[at];
      if (isSection(item, "Transition")) this.#readElement(item);
      else if (
        item.kind === "section" ||
        (item.kind === "real" && at > 0) ||
        (item.kind === "flag" && at > 0 && (item.text.startsWith("+") || !this.#startsTransition(items, at)))
      )
        this.#skipped.add(item);
      else {
        const event = items.at(++at);
        if (!isName(event)) throw unexpected(event, section, "the name of an event");
        this.#addTransition(reference(item), event.text, reference(items.at(++at)), event.span);
      }
    }
  }

  /** In XML, what looks like an index is one, in quotes or not. There is no index 0. */
  #readElement(item: Section): void {
    const end = (name: string): Reference => {
      const text = attribute(item, name);
      const value = integerIn(text);
      const isIndex = value !== undefined && (value > 0n || !this.#states.has(text));
      return { key: isIndex ? index(text, item.span) : text, span: item.span };
    };
    this.#addTransition(end("x1"), attribute(item, "event"), end("x2"), item.span);
    this.#skipped.addAttributes(item, "x1", "event", "x2");
    for (const inner of item.items) this.#skipped.add(inner);
  }

  /** Tells a hexadecimal index from the flag of the transition before it. */
  #startsTransition(items: readonly Item[], at: number): boolean {
    const next = items.at(at + 1);
    if (next?.kind !== "string" || this.#states.has(next.text)) return false;
    // Among states without names, a name can only be an event.
    return this.#alphabet.has(next.text) || items[0].kind !== "string";
  }

  #addTransition(source: Reference, event: string, target: Reference, span: Span): void {
    if (this.#isAlphabetGiven) this.#alphabet.expect(event, span);
    else this.#alphabet.add(event, span);
    const [from, to] = [this.#states.endOfTransition(source), this.#states.endOfTransition(target)];
    if (this.#transitions.size < this.#transitions.add(`${from} ${to} ${event}`).size)
      this.automaton.transitions.push({ from, to, event, span });
  }
}
