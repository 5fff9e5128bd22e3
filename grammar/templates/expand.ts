import { counted, named, showName } from "../../automata/model/names.ts";
import type { Findings } from "../input/findings.ts";
import type { FormulaSyntax, MemberSyntax, Name, Owner, StatementSyntax } from "../parse/syntax.ts";
import type {
  InBlock,
  WrittenComponent,
  WrittenConstant,
  WrittenDeclaration,
  WrittenItem,
  WrittenLoop,
  WrittenStatement,
} from "../parse/written.ts";
import { Environment } from "./environment.ts";
import { expandDeclaration } from "./expand-declaration.ts";

type Templates = ReadonlyMap<string, WrittenComponent>;

/** Writes out the constants, loops, indices, quantifiers and templates of a model. `overrides` replaces constants. */
export function expand(
  written: readonly WrittenStatement[],
  overrides: ReadonlyMap<string, number>,
  findings: Findings,
): StatementSyntax[] {
  const constants = written.filter(isConstant);
  const names = constants.map(({ name }) => name.text);
  for (const name of overrides.keys()) {
    if (!names.includes(name))
      findings.add(
        undefined,
        `there is no constant ${named(name)} to set`,
        findings.suggest(name, names) ?? `declare it, as in \`const ${showName(name)} = 3\``,
      );
  }
  const templates = new Map<string, WrittenComponent>();
  for (const item of written) {
    if (item.kind !== "component" || !item.parameters) continue;
    if (templates.has(item.name.text))
      findings.add(
        item.name.span,
        `there is already a template ${named(item.name.text)}`,
        "rename one of them",
      );
    templates.set(item.name.text, item);
  }
  const global = new Environment({ findings, size: 0, depth: 0 }).withConstants(constants, overrides);
  const expander = new StatementExpander(global, templates, findings);
  const statements: StatementSyntax[] = constants.map(({ name }) => ({ kind: "constant", name }));
  forEachItem(written, global, (item, environment) => {
    for (const statement of expander.expand(item, environment)) statements.push(statement);
  });
  return statements;
}

/** For a formula that stands alone. */
export function expandFormula(formula: FormulaSyntax, findings: Findings): FormulaSyntax {
  return new Environment({ findings, size: 0, depth: 0 }).formula(formula);
}

function isConstant<Item extends { kind: string }>(item: InBlock<Item>): item is WrittenConstant {
  return item.kind === "const";
}

function isLoop<Item extends { kind: string }>(item: InBlock<Item>): item is WrittenLoop<Item> {
  return item.kind === "for";
}

function forEachItem<Item extends { kind: string }>(
  block: readonly InBlock<Item>[],
  environment: Environment,
  visit: (item: Item, environment: Environment) => void,
): void {
  for (const item of block) {
    if (isLoop(item)) {
      const constants = item.body.filter(isConstant);
      for (const round of environment.rounds(item.loop))
        forEachItem(item.body, round.withConstants(constants), visit);
    } else if (!isConstant(item)) visit(item, environment);
  }
}

class StatementExpander {
  readonly #global: Environment;
  readonly #templates: Templates;
  readonly #findings: Findings;

  constructor(global: Environment, templates: Templates, findings: Findings) {
    this.#global = global;
    this.#templates = templates;
    this.#findings = findings;
  }

  expand(item: WrittenItem, here: Environment): StatementSyntax[] {
    switch (item.kind) {
      case "component":
      case "language":
        if (item.parameters) return this.#atTopOnly(item.name, "a template", here);
        return this.#component(item, here.name(item.name), here);
      case "instance":
        return this.#instantiate(here.name(item.name), item.template, item.args, here);
      case "languageFile":
        return [{ ...item, name: here.name(item.name) }];
      case "import":
        return this.#atTopOnly(item.path, "an import", here);
      default:
        return [expandDeclaration(item, here, this.#findings)];
    }
  }

  #atTopOnly({ span }: Name, what: string, here: Environment): [] {
    if (here !== this.#global)
      this.#findings.add(
        here.span(span),
        `${what} would be the same in every round of a loop`,
        "move it out of the loop",
      );
    return [];
  }

  #instantiate(
    name: Name,
    { text, span }: Name,
    args: readonly FormulaSyntax[],
    here: Environment,
  ): StatementSyntax[] {
    const template = this.#templates.get(text);
    const parameters = template?.parameters;
    if (!parameters) {
      const hint =
        this.#findings.suggest(text, this.#templates.keys()) ??
        `define it, as in \`component ${showName(text)}(${args.length > 0 ? "put, take" : ""}) {\``;
      this.#findings.add(here.span(span), `there is no template ${named(text)}`, hint);
    } else if (parameters.length !== args.length) {
      const hint = `give ${parameters.map((parameter) => named(parameter.text)).join(", ") || "none"}`;
      this.#findings.add(
        here.span(span),
        `${named(text)} takes ${counted(parameters.length, "argument")}, not ${args.length}`,
        hint,
      );
    } else {
      const bindings = new Map(parameters.map((parameter, i) => [parameter.text, here.bind(args[i])]));
      return this.#component(template, name, this.#global.with(bindings, `component ${showName(name.text)}`));
    }
    return [];
  }

  /** A component, and then what it declares. */
  #component(
    { kind, body, name: written, parameters }: WrittenComponent,
    name: Name,
    outer: Environment,
  ): StatementSyntax[] {
    const owner: Owner = { name: name.text, template: parameters && written.text, declared: new Set() };
    const members: MemberSyntax[] = [];
    const declarations: StatementSyntax[] = [];
    forEachItem(body, outer.inside(owner).withConstants(body.filter(isConstant)), (member, here) => {
      if (isMember(member)) return members.push(expandMember(member, here));
      const declaration = expandDeclaration(member, here, this.#findings);
      if (kind === "language")
        this.#findings.add(name.span, "a language declares nothing", "move its declarations below the `}`");
      return declarations.push(withPrefix(declaration));
    });
    return [{ kind, name, members }, ...declarations];
  }
}

/** Gives the names that a component declares their prefix. One that was passed as an argument keeps its own. */
function withPrefix(statement: StatementSyntax): StatementSyntax {
  const isInFormulas =
    !["spec", "fault", "hazard", "site"].includes(statement.kind) &&
    !(statement.kind === "sensor" && !statement.reads);
  const prefixed = (name: Name): Name => {
    const { owner, text } = name;
    if (!owner) return name;
    if (isInFormulas) owner.declared.add(text);
    return { ...name, text: `${owner.name}.${text}`, quoted: true };
  };
  if (statement.kind === "events") return { ...statement, names: statement.names.map(prefixed) };
  return "name" in statement ? { ...statement, name: prefixed(statement.name) } : statement;
}

function isMember(item: MemberSyntax | WrittenDeclaration): item is MemberSyntax {
  return (
    item.kind === "transition" || item.kind === "initial" || item.kind === "state" || item.kind === "alphabet"
  );
}

function expandMember(member: MemberSyntax, here: Environment): MemberSyntax {
  const names = (list: readonly Name[], role?: "state"): Name[] => list.map((name) => here.name(name, role));
  if (member.kind === "initial") return { ...member, states: names(member.states, "state") };
  if (member.kind === "state")
    return { ...member, states: names(member.states, "state"), labels: names(member.labels) };
  if (member.kind === "alphabet") return { ...member, events: names(member.events) };
  const [sources, target] = [names(member.sources, "state"), here.name(member.target, "state")];
  const { instance } = target.span;
  return {
    kind: "transition",
    sources,
    target,
    line: instance === undefined ? member.line : member.line && { ...member.line, instance },
    events: names(member.events),
    guard: member.guard && here.formula(member.guard),
    updates: member.updates.map(({ variable, value }) => ({
      variable: here.name(variable),
      value: here.formula(value),
    })),
  };
}
