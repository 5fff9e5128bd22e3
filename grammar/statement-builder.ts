import type { Node } from "ohm-js";
import { listItems, type FormulaBuilder } from "./formula-builder.ts";
import type { Literal, MemberSyntax, StatementSyntax } from "./syntax.ts";

function optional<Result>(node: Node, build: (present: Node) => Result): Result | undefined {
  return node.numChildren > 0 ? build(node.child(0)) : undefined;
}

/** Turns the parse tree of a `Statement` into syntax. */
export function buildStatement(statement: Node, build: FormulaBuilder): StatementSyntax {
  const { ctorName, children } = statement.child(0);
  const number = (node: Node): Literal<number> => ({
    value: Number(node.sourceString) + 0,
    span: build.span(node),
  });
  switch (ctorName) {
    case "Statement_observable": {
      const symbol = optional(children[3], (node) => build.name(node));
      return { kind: "events", names: build.names(children[1]), observable: true, symbol };
    }
    case "Statement_unobservable":
      return { kind: "events", names: build.names(children[1]), observable: false };
    case "Statement_variable": {
      const type = children[3].child(0);
      const value = children[5].child(0);
      return {
        kind: "variable",
        name: build.name(children[1]),
        range:
          type.ctorName === "Type_range"
            ? { min: number(type.child(0)), max: number(type.child(2)) }
            : undefined,
        initial:
          value.ctorName === "integer"
            ? number(value)
            : { value: value.sourceString === "true", span: build.span(value) },
      };
    }
    case "Statement_component":
      return { kind: "component", name: build.name(children[1]), members: [] };
    case "Statement_prop":
      return { kind: "prop", name: build.name(children[1]), body: build.formula(children[3]) };
    case "Statement_assume":
      return { kind: "assume", formula: build.formula(children[1]) };
    case "Statement_spec":
      return { kind: "spec", name: build.name(children[1]), formula: build.formula(children[3]) };
    case "Statement_fault": {
      const conditions = listItems(children[3]).map((node) => build.formula(node));
      return { kind: "fault", name: build.name(children[1]), conditions };
    }
    default:
      return {
        kind: "sensor",
        name: build.name(children[1]),
        cost: optional(children[3], number),
        events: build.names(children[5]),
      };
  }
}

/** Turns the parse tree of a component's `Member` into syntax. */
export function buildMember(member: Node, build: FormulaBuilder): MemberSyntax {
  const { ctorName, children } = member.child(0);
  switch (ctorName) {
    case "Member_initial":
      return { kind: "initial", states: build.names(children[1]) };
    case "Member_state":
      return {
        kind: "state",
        states: build.names(children[1]),
        labels: optional(children[3], (node) => build.names(node)) ?? [],
      };
    case "Member_alphabet":
      return { kind: "alphabet", events: build.names(children[1]) };
    default: {
      const [sources, , target, events, guard, updates] = children;
      const assignments = optional(updates, (node) => [node.child(1), ...node.child(3).children]) ?? [];
      return {
        kind: "transition",
        sources: build.names(sources),
        target: build.name(target),
        events: optional(events, (node) => build.names(node.child(1))) ?? [],
        guard: optional(guard, (node) => build.formula(node.child(1))),
        updates: assignments.map((node) => ({
          variable: build.name(node.child(0)),
          value: build.formula(node.child(2)),
        })),
      };
    }
  }
}
