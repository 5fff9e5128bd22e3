import type { Bounds, Operator } from "../automata/expression.ts";
import type { Source, Span } from "../automata/span.ts";

export interface Name {
  readonly kind: "name";
  readonly text: string;
  /** A quoted name is never a number, an operator or a built-in atom. */
  readonly quoted: boolean;
  readonly span: Span;
}

/** A formula as written, before its names are resolved. */
export type FormulaSyntax =
  | Name
  | { readonly kind: "member"; readonly component: Name; readonly state: Name; readonly span: Span }
  | { readonly kind: "enabled"; readonly events: readonly Name[]; readonly span: Span }
  /** An atom or a comparison. Its first name may have operators glued to it, as in `GFp`. */
  | { readonly kind: "term"; readonly body: FormulaSyntax; readonly span: Span }
  | OperationSyntax;

export interface OperationSyntax {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly FormulaSyntax[];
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
  /** A Boolean variable has none. */
  readonly range?: { readonly min: Literal<number>; readonly max: Literal<number> };
  readonly initial: Literal<number | boolean>;
}

export interface ComponentSyntax {
  readonly kind: "component";
  readonly name: Name;
  readonly members: MemberSyntax[];
}

export type StatementSyntax =
  | {
      readonly kind: "events";
      readonly names: readonly Name[];
      readonly observable: boolean;
      readonly symbol?: Name;
    }
  | VariableSyntax
  | ComponentSyntax
  | { readonly kind: "prop"; readonly name: Name; readonly body: FormulaSyntax }
  | { readonly kind: "assume"; readonly formula: FormulaSyntax }
  | { readonly kind: "spec"; readonly name: Name; readonly formula: FormulaSyntax }
  | { readonly kind: "fault"; readonly name: Name; readonly conditions: readonly FormulaSyntax[] }
  | {
      readonly kind: "sensor";
      readonly name: Name;
      readonly cost?: Literal<number>;
      readonly events: readonly Name[];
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
}

export type MemberSyntax =
  | TransitionSyntax
  | { readonly kind: "initial"; readonly states: readonly Name[] }
  | { readonly kind: "state"; readonly states: readonly Name[]; readonly labels: readonly Name[] }
  | { readonly kind: "alphabet"; readonly events: readonly Name[] };

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function wholeOf(source: Source): Span {
  return { source, start: 0, end: source.text.length };
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}
