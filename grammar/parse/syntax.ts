import type { Bounds, Operator } from "../../automata/model/expression.ts";
import type { WrittenLine } from "../../automata/model/model.ts";
import type { Source, Span } from "../../automata/model/span.ts";

export interface Name {
  readonly kind: "name";
  readonly text: string;
  /** A quoted name is never a number, an operator or a built-in atom. */
  readonly quoted: boolean;
  /** It has a `*`, and stands for all the names that match. */
  readonly isPattern?: boolean;
  /** Until templates are expanded. */
  readonly indices?: readonly FormulaSyntax[];
  /** What follows it after dots, until templates are expanded. */
  readonly path?: readonly Name[];
  /** The component in whose text it stands, if that can matter. */
  readonly owner?: Owner;
  readonly span: Span;
}

/** A component, as the names inside it see it. */
export interface Owner {
  readonly name: string;
  /** Inside a template, its name stands for the instance. */
  readonly template?: string;
  /** What it declares, without the prefix. */
  readonly declared: Set<string>;
}

/** A formula as written, before its names are resolved. */
export type FormulaSyntax =
  | Name
  | { readonly kind: "member"; readonly component: Name; readonly path: readonly Name[]; readonly span: Span }
  | { readonly kind: "enabled"; readonly events: readonly Name[]; readonly span: Span }
  /** An atom or a comparison. Its first name may have operators glued to it, as in `GFp`. */
  | { readonly kind: "term"; readonly body: FormulaSyntax; readonly span: Span }
  | OperationSyntax
  /** Until templates are expanded. */
  | {
      readonly kind: "quantified";
      readonly operator: "&" | "|";
      readonly loop: Loop;
      readonly body: FormulaSyntax;
      readonly span: Span;
    };

export interface Loop {
  readonly variable: Name;
  readonly from: FormulaSyntax;
  readonly to: FormulaSyntax;
  readonly guard?: FormulaSyntax;
}

export interface BoundsSyntax {
  readonly from: FormulaSyntax;
  readonly to?: FormulaSyntax;
  readonly span: Span;
}

export interface OperationSyntax {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly FormulaSyntax[];
  /** Expanding the templates turns the written bounds into numbers. */
  readonly writtenBounds?: BoundsSyntax;
  readonly bounds?: Bounds;
  readonly span: Span;
}

export interface Literal<Value> {
  readonly value: Value;
  readonly span: Span;
}

export interface VariableSyntax {
  readonly kind: "variable";
  readonly name: Name;
  readonly values?: readonly Name[];
  /** A Boolean variable has neither values nor a range. */
  readonly range?: { readonly min: Literal<number>; readonly max: Literal<number> };
  readonly initial: readonly Literal<number | boolean | string>[];
}

export interface ComponentSyntax {
  /** A language is the automaton of a specification. */
  readonly kind: "component" | "language";
  readonly name: Name;
  readonly members: readonly MemberSyntax[];
  readonly isImported?: boolean;
}

export type StatementSyntax =
  | {
      readonly kind: "events";
      readonly names: readonly Name[];
      readonly observable: boolean;
      readonly symbol?: Name;
      readonly isImported?: boolean;
    }
  | VariableSyntax
  | ComponentSyntax
  | { readonly kind: "prop" | "signal"; readonly name: Name; readonly body: FormulaSyntax }
  | { readonly kind: "bound"; readonly count: Literal<number> }
  | { readonly kind: "constant"; readonly name: Name }
  | { readonly kind: "fair"; readonly components: readonly Name[]; readonly except: readonly Name[] }
  | { readonly kind: "languageFile"; readonly name: Name; readonly path: Name }
  | { readonly kind: "assume"; readonly formula: FormulaSyntax }
  | { readonly kind: "invariant"; readonly formula: FormulaSyntax }
  | { readonly kind: "initially"; readonly formula: FormulaSyntax }
  /** From CIF: the events happen only where the formula holds. */
  | { readonly kind: "needs"; readonly events: readonly Name[]; readonly formula: FormulaSyntax }
  /** `fault each`, until patterns are written out. */
  | { readonly kind: "faults"; readonly events: readonly Name[]; readonly probability?: Literal<number> }
  | { readonly kind: "spec"; readonly name: Name; readonly formula: FormulaSyntax }
  | {
      readonly kind: "fault";
      readonly name: Name;
      readonly probability?: Literal<number>;
      readonly conditions: readonly FormulaSyntax[];
    }
  | {
      readonly kind: "estimate";
      readonly name: Name;
      readonly condition: FormulaSyntax;
      readonly preference: FormulaSyntax;
    }
  | { readonly kind: "hazard"; readonly name: Name; readonly conditions: readonly FormulaSyntax[] }
  | {
      readonly kind: "control";
      readonly symbols: readonly Name[];
      readonly controllable: boolean;
      readonly command?: Name;
    }
  | { readonly kind: "site"; readonly name: Name; readonly sees: readonly Name[] }
  | {
      readonly kind: "sensor";
      readonly name: Name;
      readonly cost?: Literal<number>;
      readonly events: readonly Name[];
      readonly reads?: FormulaSyntax;
    };

export interface UpdateSyntax {
  readonly variable: Name;
  readonly value: FormulaSyntax;
}

export interface TransitionSyntax {
  readonly kind: "transition";
  readonly sources: readonly Name[];
  readonly target: Name;
  readonly events: readonly Name[];
  readonly guard?: FormulaSyntax;
  readonly updates: readonly UpdateSyntax[];
  /** The edge of a CIF design that it comes from. */
  readonly edge?: Span;
  readonly line?: WrittenLine;
}

export type MemberSyntax =
  | TransitionSyntax
  | { readonly kind: "initial"; readonly states: readonly Name[] }
  | { readonly kind: "state"; readonly states: readonly Name[]; readonly labels: readonly Name[] }
  | { readonly kind: "alphabet"; readonly events: readonly Name[] };

/** A name that stands for itself, whatever it is spelled like. */
export function literalName(text: string, span: Span): Name {
  return { kind: "name", text, quoted: true, span };
}

/** The name as the whole model knows it. */
export function fullName({ text, owner }: Name): string {
  if (!owner) return text;
  return owner.declared.has(text) ? `${owner.name}.${text}` : text;
}

/** Joins the parts of a path into one name. */
export function dottedName(first: Name, path: readonly Name[], span: Span): Name {
  const head = first.text === first.owner?.template ? first.owner.name : first.text;
  return literalName([head, ...path.map(({ text }) => text)].join("."), span);
}

/** The one name that a formula consists of, if it does. */
export function nameIn(syntax: FormulaSyntax): Name | undefined {
  while (syntax.kind === "term") syntax = syntax.body;
  if (syntax.kind === "member") return dottedName(syntax.component, syntax.path, syntax.span);
  return syntax.kind === "name" ? syntax : undefined;
}

export function joinSpans(first: Span, last: Span): Span {
  return { ...first, end: last.end };
}

export function wholeOf(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function isNumeral({ text, quoted }: Name): boolean {
  return !quoted && /^\d+$/.test(text);
}
