import type { Node } from "ohm-js";
import { listItems, optional, type FormulaBuilder } from "./formula-builder.ts";
import type { FormulaSyntax, Literal } from "./syntax.ts";
import type {
  Observed,
  WrittenConstant,
  WrittenDeclaration,
  WrittenLoop,
  WrittenMember,
  WrittenStatement,
} from "./written.ts";

/** What can stand both inside and outside a component. */
function buildBlockItem<Item>(
  { ctorName, children }: Node,
  build: FormulaBuilder,
): WrittenConstant | WrittenLoop<Item> {
  return ctorName === "For"
    ? { kind: "for", loop: build.loop(children[1]), body: [] }
    : { kind: "const", name: build.name(children[1]), value: build.formula(children[3]) };
}

function buildFormulas(list: Node, build: FormulaBuilder): FormulaSyntax[] {
  return listItems(list).map((node) => build.formula(node));
}

function buildProbability(part: Node, build: FormulaBuilder): Literal<number> | undefined {
  return optional(part, ({ children: [, node] }) => ({
    value: Number(node.sourceString),
    span: build.span(node),
  }));
}

function buildDeclaration(declaration: Node, build: FormulaBuilder): WrittenDeclaration {
  const { ctorName, children } = declaration.child(0);
  switch (ctorName) {
    case "Declaration_observable": {
      const symbol = optional(children[3], (node) => build.name(node));
      return { kind: "events", names: build.names(children[1]), observable: true, symbol };
    }
    case "Declaration_unobservable":
      return { kind: "events", names: build.names(children[1]), observable: false };
    case "Declaration_variable": {
      const type = children[3].child(0);
      return {
        kind: "variable",
        name: build.name(children[1]),
        values: type.ctorName === "Type_enum" ? build.names(type.child(1)) : undefined,
        range:
          type.ctorName === "Type_range"
            ? [build.formula(type.child(0)), build.formula(type.child(2))]
            : undefined,
        initial: buildFormulas(children[5], build),
      };
    }
    case "Declaration_hazard":
      return { kind: "hazard", name: build.name(children[1]), conditions: buildFormulas(children[3], build) };
    case "Declaration_controllable": {
      const command = optional(children[3], (node) => build.name(node));
      return { kind: "control", symbols: build.names(children[1]), controllable: true, command };
    }
    case "Declaration_uncontrollable":
      return { kind: "control", symbols: build.names(children[1]), controllable: false };
    case "Declaration_site":
      return { kind: "site", name: build.name(children[1]), sees: build.names(children[3]) };
    case "Declaration_prop":
      return { kind: "prop", name: build.name(children[1]), body: build.formula(children[3]) };
    case "Declaration_signal":
      return { kind: "signal", name: build.name(children[1]), body: build.formula(children[3]) };
    case "Declaration_fair":
      return {
        kind: "fair",
        components: build.names(children[2]),
        except: optional(children[3], (node) => build.names(node.child(1))) ?? [],
      };
    case "Declaration_bound":
      return { kind: "bound", count: build.formula(children[3]) };
    case "Declaration_assume":
      return { kind: "assume", formula: build.formula(children[1]) };
    case "Declaration_invariant":
      return { kind: "invariant", formula: build.formula(children[1]) };
    case "Declaration_initially":
      return { kind: "initially", formula: build.formula(children[1]) };
    case "Declaration_faults":
      return {
        kind: "faults",
        events: build.names(children[2]),
        probability: buildProbability(children[3], build),
      };
    case "Declaration_spec":
      return { kind: "spec", name: build.name(children[1]), formula: build.formula(children[3]) };
    case "Declaration_fault":
      return {
        kind: "fault",
        name: build.name(children[1]),
        probability: buildProbability(children[2], build),
        conditions: buildFormulas(children[4], build),
      };
    case "Declaration_estimate":
      return {
        kind: "estimate",
        name: build.name(children[1]),
        condition: build.formula(children[3]),
        preference: build.formula(children[5]),
      };
    default: {
      const cost = optional(children[3], ({ children: [node] }) =>
        node.ctorName === "decimal"
          ? { value: Number(node.sourceString), span: build.span(node) }
          : build.formula(node),
      );
      const sensor = { kind: "sensor", name: build.name(children[1]), cost } as const;
      return ctorName === "Declaration_sensor"
        ? { ...sensor, events: build.names(children[5]) }
        : { ...sensor, events: [], reads: build.formula(children[5]) };
    }
  }
}

/** Turns the parse tree of a `Statement` into syntax. */
export function buildStatement(statement: Node, build: FormulaBuilder): WrittenStatement {
  const { ctorName, children } = statement.child(0);
  switch (ctorName) {
    case "Declaration":
      return buildDeclaration(statement.child(0), build);
    case "Statement_component":
      return {
        kind: "component",
        name: build.name(children[1]),
        parameters: optional(children[3], (list) => optional(list, (node) => build.names(node)) ?? []),
        body: [],
      };
    case "Statement_instance":
      return {
        kind: "instance",
        name: build.name(children[1]),
        template: build.name(children[3]),
        args: optional(children[5], (list) => buildFormulas(list, build)) ?? [],
      };
    case "Statement_language":
      return { kind: "language", name: build.name(children[1]), body: [] };
    case "Statement_languageFile":
      return { kind: "languageFile", name: build.name(children[1]), path: build.name(children[3]) };
    case "Statement_import":
      return {
        kind: "import",
        path: build.name(children[1]),
        name: optional(children[3], (node) => build.name(node)),
        observe: optional(children[4], (node) => node.child(1).sourceString.trim() as Observed),
        plantsOnly: children[5].numChildren > 0,
      };
    default:
      return buildBlockItem(statement.child(0), build);
  }
}

/** Turns the parse tree of a component's `Member` into syntax. */
export function buildMember(member: Node, build: FormulaBuilder): WrittenMember {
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
    case "Declaration":
      return buildDeclaration(member.child(0), build);
    case "Constant":
    case "For":
      return buildBlockItem(member.child(0), build);
    default: {
      const [sources, , target, events, guard, updates] = children;
      const assignments = optional(updates, (node) => [node.child(1), ...node.child(3).children]) ?? [];
      return {
        kind: "transition",
        line: {
          span: build.span(member),
          target: build.span(target),
          guard: optional(guard, (node) => build.span(node)),
        },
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
