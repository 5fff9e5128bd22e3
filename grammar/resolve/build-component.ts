import {
  READS_ENABLED,
  READS_EVENT,
  READS_FUTURE,
  READS_NEXT_STEPS,
  READS_PAST,
  readsOf,
} from "../../automata/model/expression.ts";
import { NO_EVENT, type Component, type Transition, type Update } from "../../automata/model/model.ts";
import { named, showName, showNumber } from "../../automata/model/names.ts";
import type { Findings } from "../input/findings.ts";
import { INPUT_LIMITS } from "../input/input-limits.ts";
import {
  joinSpans,
  type ComponentSyntax,
  type Name,
  type TransitionSyntax,
  type UpdateSyntax,
} from "../parse/syntax.ts";
import type { Declarations } from "./declarations.ts";
import type { WaitingGuard } from "./guard-circles.ts";
import type { ModelScope } from "./model-scope.ts";
import type { Restriction } from "./resolver.ts";

const IN_UPDATE: Restriction = {
  reads: READS_EVENT | READS_NEXT_STEPS | READS_PAST | READS_FUTURE,
  where: "an assignment",
  hint: "it reads only states, labels and variables; keep what it needs in a variable",
};
const IN_GUARD: Restriction = {
  reads: IN_UPDATE.reads & ~READS_ENABLED,
  where: "a guard",
  hint: "it reads only states, labels, variables and `enabled`; keep what it needs in a variable",
};

/** Gives a function that builds a component, or the automaton of a specification, from its syntax. */
export function componentBuilder(
  declarations: Declarations,
  { resolver, enumerations }: ModelScope,
  findings: Findings,
  onEnabledInGuard: (guard: WaitingGuard) => void,
): (syntax: ComponentSyntax, states: ReadonlyMap<string, number>) => Component {
  let transitionCount = 0;

  const buildUpdate = ({ variable: name, value }: UpdateSyntax): Update[] => {
    const variable = declarations.indexOf("variable", name);
    if (variable === undefined) return [];
    const definition = declarations.variables[variable];
    const expression =
      definition.type === "enum"
        ? enumerations.valueFor(definition, value)
        : resolver.expect(definition.type, value, IN_UPDATE);
    return [{ variable, value: expression, span: joinSpans(name.span, value.span) }];
  };
  const hasRoomFor = ({ sources, events, target }: TransitionSyntax): boolean => {
    const before = transitionCount;
    transitionCount += sources.length * Math.max(events.length, 1);
    if (before <= INPUT_LIMITS.transitions && transitionCount > INPUT_LIMITS.transitions) {
      const message = `the components have more than ${showNumber(INPUT_LIMITS.transitions)} transitions`;
      findings.add(target.span, message, "split a large component into several that run together");
    }
    return transitionCount <= INPUT_LIMITS.transitions;
  };

  return (syntax, states) => {
    const stateOf = ({ text }: Name): number => states.get(text) ?? 0;
    const initial = new Set<number>();
    const labels = new Map<string, number[]>();
    const alphabet = new Set<number>();
    let listed: number[] = [];
    const transitions: Transition[] = [];
    for (const member of syntax.members) {
      if (member.kind === "initial") for (const name of member.states) initial.add(stateOf(name));
      else if (member.kind === "state") {
        for (const { text } of member.labels) {
          const carriers = labels.get(text) ?? [];
          for (const name of member.states) carriers.push(stateOf(name));
          labels.set(text, carriers);
        }
      } else {
        const events = declarations.eventsOf(member.events);
        for (const event of events) alphabet.add(event);
        if (member.kind === "alphabet") listed = listed.concat(events);
        if (member.kind === "alphabet" || !hasRoomFor(member)) continue;
        const guard = member.guard && resolver.expect("bool", member.guard, IN_GUARD);
        if (guard && member.guard && readsOf(guard) & READS_ENABLED)
          onEnabledInGuard({ events, guard, span: member.guard.span });
        const updates = member.updates.flatMap(buildUpdate);
        if (syntax.kind === "language" && (guard || updates.length > 0)) {
          findings.add(
            member.target.span,
            "a language has no guards or assignments",
            "it only reads events; state conditions with `spec`",
          );
        }
        const to = stateOf(member.target);
        for (const source of member.sources) {
          for (const event of events.length > 0 ? events : [NO_EVENT]) {
            const transition = { from: stateOf(source), to, event, guard, updates, line: member.line };
            transitions.push(member.edge ? { ...transition, span: member.edge } : transition);
          }
        }
      }
    }
    const { text: name, span } = syntax.name;
    if (initial.size === 0 && !(syntax.isImported && syntax.kind === "component")) {
      const [first = "idle"] = states.keys();
      findings.add(
        span,
        `the ${syntax.kind} ${named(name)} has no initial state`,
        syntax.isImported
          ? "mark one of its states as initial"
          : `add a line such as \`initial ${showName(first)}\``,
      );
    }
    return {
      name,
      states: [...states.keys()],
      initial: [...initial],
      labels,
      alphabet: [...alphabet],
      ...(listed.length > 0 && { listed }),
      transitions,
      span,
    };
  };
}
