import type { Node } from "ohm-js";
import type { Bounds, Operator } from "../automata/expression.ts";
import type { Span } from "../automata/span.ts";
import type { Findings } from "./findings.ts";
import { INPUT_LIMITS, showNumber } from "./input-limits.ts";
import { joinSpans, textOf, type FormulaSyntax, type Name } from "./syntax.ts";

const SPELLINGS: Partial<Record<string, Operator>> = {
  "↔": "<->",
  "→": "->",
  "||": "|",
  "∨": "|",
  "&&": "&",
  "∧": "&",
  V: "R",
  "≠": "!=",
  "≤": "<=",
  "≥": ">=",
  "¬": "!",
  "[]": "G",
  "□": "G",
  "<>": "F",
  "◇": "F",
  "◊": "F",
  "○": "X",
};

/** Turns the parse tree of the `Ltl` grammar into syntax, for a statement that starts at `origin`. */
export class FormulaBuilder {
  readonly #origin: Span;
  readonly #findings: Findings;

  constructor(origin: Span, findings: Findings) {
    this.#origin = origin;
    this.#findings = findings;
  }

  span({ source }: Node): Span {
    const { startIdx, endIdx } = source.trimmed();
    return {
      source: this.#origin.source,
      start: this.#origin.start + startIdx,
      end: this.#origin.start + endIdx,
    };
  }

  name(node: Node): Name {
    const span = this.span(node);
    const written = textOf(span);
    const quoted = /^["“„”]/.test(written);
    return { kind: "name", text: quoted ? this.#unquote(written, span) : written, quoted, span };
  }

  names(node: Node): Name[] {
    return listItems(node).map((item) => this.name(item));
  }

  formula(node: Node): FormulaSyntax {
    // Most levels of precedence have no operator. Skipping them in a loop keeps the stack shallow.
    while (node.numChildren === 3 && node.child(2).isIteration() && node.child(2).numChildren === 0)
      node = node.child(0);
    const { children } = node;
    switch (node.ctorName) {
      case "Formula":
      case "Temporal":
        return this.#chain(node, "right");
      case "Disjunction":
      case "Exclusion":
      case "Conjunction":
        return this.#operation(
          operatorOf(children[1].child(0)),
          listItems(node).map((item) => this.formula(item)),
        );
      case "Sum":
      case "Product":
        return this.#chain(node, "left");
      case "Unary":
        return this.#unary(node);
      case "Signed":
        return children[0].children.reduceRight(
          (operand, sign) => prefixed("negate", this.span(sign), operand),
          this.formula(children[1].child(0)),
        );
      case "Primary_group":
        return { ...this.formula(children[1]), span: this.span(node) };
      case "Primary_enabled":
        return { kind: "enabled", events: this.names(children[2]), span: this.span(node) };
      case "Primary_member":
        return {
          kind: "member",
          component: this.name(children[0]),
          state: this.name(children[2]),
          span: this.span(node),
        };
      default:
        return this.name(node);
    }
  }

  #chain(node: Node, associativity: "left" | "right"): FormulaSyntax {
    const operands = listItems(node).map((item) => this.formula(item));
    const operators = node.child(1).children.map(operatorOf);
    return associativity === "left"
      ? operands.reduce((left, right, i) => this.#operation(operators[i - 1], [left, right]))
      : operands.reduceRight((right, left, i) => this.#operation(operators[i], [left, right]));
  }

  #operation(operator: Operator, operands: readonly FormulaSyntax[]): FormulaSyntax {
    return {
      kind: "operation",
      operator,
      operands,
      span: joinSpans(operands[0].span, operands[operands.length - 1].span),
    };
  }

  #unary({ children: [prefixes, sum, comparison, other] }: Node): FormulaSyntax {
    let body = this.formula(sum);
    if (other.numChildren > 0)
      body = this.#operation(operatorOf(comparison.child(0)), [body, this.formula(other.child(0))]);
    let formula: FormulaSyntax = { kind: "term", body, span: body.span };
    for (const prefix of prefixes.children.toReversed()) {
      const { ctorName, children } = prefix.child(0);
      const span = this.span(children[0]);
      if (ctorName === "Prefix_symbol") formula = prefixed(operatorOf(children[0]), span, formula);
      else {
        const letters = textOf(span);
        const bounds =
          ctorName === "Prefix_bounded" ? this.#bounds(letters[letters.length - 1], children[1]) : undefined;
        formula = withLetters(span, formula, bounds);
      }
    }
    return formula;
  }

  #bounds(letter: string, node: Node): Bounds {
    const [, first, , last] = node.children;
    const from = Number(first.sourceString);
    const isRange = last.numChildren > 0;
    const to = isRange ? Number(last.child(0).sourceString) : from;
    const complain = (message: string, hint: string): void =>
      this.#findings.add(this.span(node), message, hint);
    if (!"XFG".includes(letter))
      complain(`\`${letter}\` takes no bounds`, "only `X`, `F` and `G` count steps");
    else if (Math.max(from, to) > INPUT_LIMITS.bound) {
      complain(`a bound can be at most ${showNumber(INPUT_LIMITS.bound)}`, "count coarser steps");
    } else if (letter === "X" && isRange)
      complain("`X` takes one number", `write \`F[${from}..${to}]\` or \`G[${from}..${to}]\``);
    else if (letter !== "X" && !isRange)
      complain(`\`${letter}\` takes a range`, `write \`${letter}[0..${to}]\`, or \`X[${to}]\``);
    else if (from > to) complain(`the range ${from}..${to} is empty`, `write \`[${to}..${from}]\``);
    return { from, to };
  }

  #unquote(written: string, span: Span): string {
    try {
      const text = written.startsWith('"')
        ? (JSON.parse(written.replaceAll("\t", "\\t")) as string)
        : written.slice(1, -1);
      return text.normalize("NFC");
    } catch {
      this.#findings.add(span, "this quoted name is not a valid JSON string", "write a backslash as `\\\\`");
      return written;
    }
  }
}

/** The items of a rule of the form `item (separator item)*`. */
export function listItems(node: Node): Node[] {
  return [node.child(0), ...node.child(2).children];
}

function operatorOf(node: Node): Operator {
  const text = node.sourceString.trim();
  return SPELLINGS[text] ?? (text as Operator);
}

export function prefixed(
  operator: Operator,
  from: Span,
  operand: FormulaSyntax,
  bounds?: Bounds,
): FormulaSyntax {
  return {
    kind: "operation",
    operator,
    operands: [operand],
    ...(bounds && { bounds }),
    span: joinSpans(from, operand.span),
  };
}

/** Applies the operators spelled by the letters of a span. The bounds belong to the last. */
export function withLetters(letters: Span, operand: FormulaSyntax, bounds?: Bounds): FormulaSyntax {
  for (let start = letters.end - 1; start >= letters.start; start--) {
    const operator = letters.source.text[start] as Operator;
    operand = prefixed(
      operator,
      { ...letters, start },
      operand,
      start === letters.end - 1 ? bounds : undefined,
    );
  }
  return operand;
}
