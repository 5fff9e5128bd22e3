import { partsOf, type Formula, type FormulaKind, type Formulas } from "./formula.ts";
import type { Implication } from "./implication.ts";

/** Comparing every pair of a longer disjunction costs more than it saves. */
const MOST_PARTS_COMPARED = 40;

/** True at every position of a word or at none. */
function isTimeless(formula: Formula): boolean {
  return formula.isEventual && formula.isUniversal;
}

/**
 * Rewrites a formula into an equivalent one with a smaller tableau. The rules are those of Somenzi and Bloem (2000),
 * Etessami and Holzmann (2000) and Babiak et al., "LTL to Büchi automata translation: fast and more deterministic"
 * (TACAS 2012). They are written for `|`, `F`, `U` and `W`; negation carries them over to `&`, `G`, `R` and `M`.
 */
export class Simplifier {
  readonly #formulas: Formulas;
  readonly #implication: Implication;
  readonly #simplified = new Map<Formula, Formula>();

  constructor(formulas: Formulas, implication: Implication) {
    this.#formulas = formulas;
    this.#implication = implication;
  }

  simplify(formula: Formula): Formula {
    if (!formula.hasFuture) return formula;
    let simple = this.#simplified.get(formula);
    if (simple) return simple;
    const operands = formula.operands.map((operand) => this.simplify(operand));
    simple = this.#build(formula.kind, operands, formula.bound);
    this.#simplified.set(formula, simple);
    return simple;
  }

  /** Applies an operator to operands that are simple already. */
  #build(kind: FormulaKind, operands: readonly Formula[], bound = 0): Formula {
    const formulas = this.#formulas;
    const formula = formulas.make(kind, operands, bound);
    if (!formula.hasFuture) return formula;
    return ["&", "G", "R", "M"].includes(formula.kind)
      ? formulas.not(this.#rewrite(formulas.not(formula)))
      : this.#rewrite(formula);
  }

  #rewrite(formula: Formula): Formula {
    const [a, b] = formula.operands;
    switch (formula.kind) {
      case "X":
        return isTimeless(a) ? a : formula;
      case "F":
        return this.#eventually(a) ?? formula;
      case "U":
      case "W":
        return this.#until(formula.kind, a, b) ?? formula;
      case "|":
        return this.#disjunction(formula.operands);
      default:
        return formula;
    }
  }

  #eventually(a: Formula): Formula | undefined {
    const { operands } = a;
    switch (a.kind) {
      case "X":
        return this.#build("X", [this.#build("F", operands)], a.bound);
      case "U":
        return this.#build("F", [operands[1]]);
      case "F<=":
        return this.#build("F", operands);
      case "M":
        return this.#build("F", [this.#build("&", operands)]);
      case "|": {
        const parts = operands.map(whatComesEventually);
        return parts.some((part, i) => part !== operands[i])
          ? this.#build("F", [this.#build("|", parts)])
          : undefined;
      }
      case "&": {
        const rest = operands.filter((part) => !isTimeless(part));
        if (rest.length === operands.length) return undefined;
        return this.#build("&", [this.#build("F", [this.#build("&", rest)]), ...operands.filter(isTimeless)]);
      }
      case "G":
        return this.#eventuallyAlways(operands[0]);
      default:
        return undefined;
    }
  }

  /** Under `FG`, a part that stays true once it is true can stand alone, and a delay changes nothing. */
  #eventuallyAlways(body: Formula): Formula | undefined {
    const settles = (formula: Formula): Formula => this.#build("F", [this.#build("G", [formula])]);
    const { operands } = body;
    if (body.kind === "&" && operands.some(({ kind }) => kind === "X")) {
      return settles(
        this.#build(
          "&",
          operands.map((part) => (part.kind === "X" ? part.operands[0] : part)),
        ),
      );
    }
    if (body.kind !== "|" || !operands.some(({ isUniversal }) => isUniversal)) return undefined;
    const lasting = operands.filter(({ isUniversal }) => isUniversal).map((part) => this.#build("F", [part]));
    const rest = this.#build(
      "|",
      operands.filter(({ isUniversal }) => !isUniversal),
    );
    return this.#build("|", [settles(rest), ...lasting]);
  }

  #until(kind: "U" | "W", a: Formula, b: Formula): Formula | undefined {
    const formulas = this.#formulas;
    const implication = this.#implication;
    if (implication.holds(a, b) || (kind === "U" && b.isEventual)) return b;
    if (implication.holds(formulas.not(b), a)) return kind === "U" ? this.#build("F", [b]) : formulas.true;
    if (kind === "W" && a.isUniversal) return this.#build("|", [a, b]);
    if (a.kind === "X" && b.kind === "X" && a.bound === b.bound) {
      return this.#build("X", [this.#build(kind, [a.operands[0], b.operands[0]])], a.bound);
    }
    if ((b.kind === kind || b.kind === "W") && implication.holds(a, b.operands[0])) return b;
    return undefined;
  }

  #disjunction(operands: readonly Formula[]): Formula {
    const formulas = this.#formulas;
    const parts = this.#withoutImplied(operands);
    const groups = new Map<string, Formula[]>();
    for (const part of parts) {
      const key = mergingKey(part);
      const group = groups.get(key);
      if (group) group.push(part);
      else groups.set(key, [part]);
    }
    if (groups.size === parts.length) return formulas.make("|", parts);
    const merged = [...groups.values()].map((group) => (group.length > 1 ? this.#merge(group) : group[0]));
    return formulas.make("|", this.#withoutImplied(partsOf("|", formulas.make("|", merged))));
  }

  #withoutImplied(operands: readonly Formula[]): readonly Formula[] {
    if (operands.length > MOST_PARTS_COMPARED) return operands;
    const formulas = this.#formulas;
    const kept = new Set(operands);
    for (const part of operands) {
      const others = formulas.make(
        "|",
        [...kept].filter((other) => other !== part),
      );
      if (this.#implication.holds(formulas.not(part), others)) return [formulas.true];
      if (this.#implication.holds(part, others)) kept.delete(part);
    }
    return [...kept];
  }

  /** The disjunction of formulas with one `mergingKey`, under their common operator. */
  #merge(group: readonly Formula[]): Formula {
    const [{ kind, operands, bound }] = group;
    const either = (pick: (part: Formula) => Formula): Formula => this.#build("|", group.map(pick));
    switch (kind) {
      case "G":
        return this.#build("G", [either((part) => part.operands[0])]);
      case "U":
      case "W":
        return this.#build(kind, [operands[0], either((part) => part.operands[1])]);
      case "R":
      case "M":
        return this.#build(kind, [either((part) => part.operands[0]), operands[1]]);
      default:
        return this.#build(kind, [either((part) => part.operands[0])], bound);
    }
  }
}

/** `F` of this means the same as `F` of the formula. */
function whatComesEventually(formula: Formula): Formula {
  if (formula.kind === "U") return formula.operands[1];
  return formula.kind === "F" && !isTimeless(formula) ? formula.operands[0] : formula;
}

/** Formulas with the same key can share their operator in a disjunction. */
function mergingKey(formula: Formula): string {
  const { kind, operands, bound, id } = formula;
  switch (kind) {
    case "X":
    case "F<=":
      return `${kind} ${bound}`;
    case "F":
      return isTimeless(formula) ? `${id}` : kind;
    case "G":
      return operands[0].kind === "F" ? "GF" : `${id}`;
    case "U":
    case "W":
      return `${kind} ${operands[0].id}`;
    case "R":
    case "M":
      return `${kind} ${operands[1].id}`;
    default:
      return `${id}`;
  }
}
