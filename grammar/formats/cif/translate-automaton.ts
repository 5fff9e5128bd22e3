import { addTo } from "../../../automata/model/lists.ts";
import { named } from "../../../automata/model/names.ts";
import type { Span } from "../../../automata/model/span.ts";
import { didYouMean } from "../../input/findings.ts";
import { literalName, type MemberSyntax, type Name, type UpdateSyntax } from "../../parse/syntax.ts";
import type { Block, Edge, Location } from "./cif-syntax.ts";
import { effectsOf } from "./effects.ts";
import { stateName } from "./meanings.ts";
import { Mistake } from "./mistake.ts";
import type { Scope } from "./scope.ts";
import type { Translation } from "./translation.ts";
import { all, any, implies, not, passes, sizeOfFormula, type Condition } from "./values.ts";

/** Turns an automaton into a component. One that is left out is still checked. */
export class AutomatonTranslator {
  readonly #scope: Scope;
  readonly #translation: Translation;
  readonly #isKept: boolean;
  readonly #members: MemberSyntax[] = [];
  /** The events of its edges, unless it declares them. */
  readonly #alphabet = new Map<string, Name>();
  #hasDeclaredAlphabet = false;
  #mayStart = false;

  constructor(scope: Scope, translation: Translation) {
    this.#scope = scope;
    this.#translation = translation;
    this.#isKept = translation.keeps(scope.block?.role);
  }

  translate({ name: written }: Block): void {
    const scope = this.#scope;
    const { locations, path } = scope;
    const span = scope.at(written.span);
    const states = locations.map((location) => literalName(stateName(location), scope.at(location.span)));
    this.#members.push({ kind: "state", states, labels: [] });
    this.#attempt(span, () => {
      const declared = this.#listed("alphabet");
      for (const event of declared ?? []) this.#alphabet.set(event.text, event);
      this.#hasDeclaredAlphabet = !!declared;
      const nameless = locations.length > 1 && locations.find(({ name }) => !name);
      if (nameless) throw new Mistake(scope.at(nameless.span), "one of several locations needs a name");
    });
    const guards = locations.map((location, i) => this.#location(location, states[i]));
    this.#attempt(span, () => {
      const monitored = this.#listed("monitor");
      for (const event of monitored ?? []) this.#expectInAlphabet(event);
      const events = monitored?.length === 0 ? [...this.#alphabet.values()] : monitored;
      if (events) states.forEach((state, i) => this.#monitor(events, state, guards[i]));
      if (!this.#mayStart)
        throw new Mistake(
          span,
          `${named(path)} has no initial location`,
          "write `initial;` in one of its locations",
        );
    });
    this.#members.push({ kind: "alphabet", events: [...this.#alphabet.values()] });
    if (this.#isKept)
      this.#translation.statements.push({
        kind: "component",
        name: literalName(path, span),
        members: this.#members,
      });
  }

  #attempt(span: Span, task: () => void): void {
    this.#translation.attempt(task, span, !this.#isKept);
  }

  #listed(kind: "alphabet" | "monitor"): Name[] | undefined {
    const scope = this.#scope;
    const lists = scope.items.flatMap((item) => (item.kind === kind ? item : []));
    if (lists.length > 1)
      throw new Mistake(
        scope.at(lists[1].span),
        `an automaton has only one \`${kind}\``,
        "join the two lists",
      );
    return lists.at(0)?.events.map((event) => this.#translation.event(event, scope));
  }

  #expectInAlphabet({ text, span }: Name): void {
    if (this.#alphabet.has(text)) return;
    const message = `${named(text)} is not in the alphabet of ${named(this.#scope.path)}`;
    throw new Mistake(span, message, "list it under `alphabet`");
  }

  /** Gives the guards of each event's edges. */
  #location({ body }: Location, state: Name): Map<string, Condition[]> {
    const [scope, translation] = [this.#scope, this.#translation];
    const { meanings } = translation;
    const guards = new Map<string, Condition[]>();
    for (const item of body) {
      if (item.kind === "edge") this.#attempt(item.span, () => this.#edge(item, state, guards));
      else if (item.kind === "invariant") translation.addInvariant(item, scope, state.text);
      else if (item.kind === "equation")
        this.#attempt(state.span, () => translation.expectOwn(item.name, scope));
    }
    for (const kind of ["initial", "marked"] as const) {
      const items = body.flatMap((item) => (item.kind === kind ? item : []));
      if (items.length === 0) continue;
      const span = scope.at(items[0].span);
      const couldStart = this.#mayStart;
      this.#mayStart ||= kind === "initial";
      this.#attempt(span, () => {
        const condition = meanings.condition(
          items.flatMap(({ conditions }) => conditions),
          scope,
        );
        if (kind === "marked") {
          if (this.#isKept) translation.noteMarking(condition, span);
          const labels = [literalName(scope.nameOf({ text: "marked" }), span)];
          if (condition === true && !scope.entities.has("marked"))
            this.#members.push({ kind: "state", states: [state], labels });
        } else if (condition === false) this.#mayStart = couldStart;
        else if (this.#isKept) {
          this.#members.push({ kind: "initial", states: [state] });
          translation.constrain(
            "initially",
            implies(meanings.isAt(scope, state.text, span), condition, span),
            span,
          );
        }
      });
    }
    return guards;
  }

  #edge(edge: Edge, source: Name, guards: Map<string, Condition[]>): void {
    const [scope, translation] = [this.#scope, this.#translation];
    const span = scope.at(edge.span);
    const visible = edge.events.filter(({ isBuiltIn, text }) => !isBuiltIn || text !== "tau");
    const events = visible.map((event) => translation.event(event, scope));
    for (const event of events) {
      if (this.#hasDeclaredAlphabet) this.#expectInAlphabet(event);
      else if (!this.#alphabet.has(event.text)) this.#alphabet.set(event.text, event);
    }
    if (edge.target && scope.entities.get(edge.target.text)?.kind !== "location") {
      const { text } = edge.target;
      const hint = didYouMean(text, scope.locations.map(stateName)) ?? `add \`location ${text};\``;
      throw new Mistake(
        scope.at(edge.target.span),
        `${named(scope.path)} has no location ${named(text)}`,
        hint,
      );
    }
    const target = literalName(edge.target?.text ?? source.text, span);
    const guard = translation.meanings.condition(edge.guards, scope);
    for (const { text } of events) addTo(guards, text, guard);
    const isSilent = events.length === 0 || events.length < edge.events.length;
    for (const { when, is: updates } of effectsOf(edge.updates, scope, translation.meanings)) {
      const both = all([guard, passes(when, span)], span);
      if (events.length > 0) this.#add(source, target, events, both, updates, span);
      if (isSilent) this.#add(source, target, [], both, updates, span);
    }
  }

  /** A monitor stays where it is, if none of its edges can be taken. */
  #monitor(events: readonly Name[], state: Name, guards: ReadonlyMap<string, Condition[]>): void {
    const { span } = state;
    for (const event of new Map(events.map((one) => [one.text, one])).values())
      this.#add(state, state, [event], not(any(guards.get(event.text) ?? [], span), span), []);
  }

  #add(
    source: Name,
    target: Name,
    events: Name[],
    condition: Condition,
    updates: UpdateSyntax[],
    edge?: Span,
  ): void {
    if (condition === false) return;
    const { span } = target;
    const size = updates.reduce((sum, { value }) => sum + sizeOfFormula(value), 1);
    this.#translation.spend(size, span);
    const guard = condition === true ? undefined : this.#translation.formula(condition, span);
    this.#members.push({
      kind: "transition",
      sources: [source],
      target,
      events,
      guard,
      updates,
      edge,
      line: edge && { span: edge },
    });
  }
}
