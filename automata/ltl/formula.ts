/**
 * `X` looks `bound` steps ahead. `F<=` and `G<=` look at this position and the next `bound` ones.
 * `!` stands only on an atom, a `Y` or an `S`.
 */
export type FormulaKind =
  | "true"
  | "false"
  | "atom"
  | "!"
  | "&"
  | "|"
  | "X"
  | "F"
  | "G"
  | "F<="
  | "G<="
  | "U"
  | "R"
  | "W"
  | "M"
  | "Y"
  | "S";

/** An LTL formula in negation normal form. Equal formulas from one `Formulas` are the same object. */
export interface Formula {
  readonly id: number;
  readonly kind: FormulaKind;
  /** Those of `&` and `|` are sorted by id. */
  readonly operands: readonly Formula[];
  /** The number of steps for `X`, `F<=` and `G<=`, and the index for an atom. */
  readonly bound: number;
  /** The number of nodes as a tree. */
  readonly size: number;
  readonly hasFuture: boolean;
  readonly hasPast: boolean;
  /** It has no `F`, `U` or `M`, so a word that violates it has a prefix that shows it. */
  readonly isSafety: boolean;
  /** It means the same as `F` of itself (Etessami and Holzmann, "Optimizing Büchi automata", 2000). */
  readonly isEventual: boolean;
  /** It means the same as `G` of itself. */
  readonly isUniversal: boolean;
}

const DUALS: Partial<Record<FormulaKind, FormulaKind>> = {
  true: "false",
  false: "true",
  "&": "|",
  "|": "&",
  X: "X",
  F: "G",
  G: "F",
  "F<=": "G<=",
  "G<=": "F<=",
  U: "R",
  R: "U",
  W: "M",
  M: "W",
};
const WITHOUT_FUTURE: readonly FormulaKind[] = ["true", "false", "atom", "!", "&", "|", "Y", "S"];

function isEventuality({ kind }: Pick<Formula, "kind">): boolean {
  return kind === "F" || kind === "U" || kind === "M";
}

/** The operands of a conjunction or disjunction, or else the formula alone. */
export function partsOf(kind: "&" | "|", formula: Formula): readonly Formula[] {
  if (formula.kind === kind) return formula.operands;
  return formula.kind === (kind === "&" ? "true" : "false") ? [] : [formula];
}

/** Builds formulas, applying only the identities that cost nothing to see. */
export class Formulas {
  readonly #interned = new Map<string, Formula>();
  readonly #negations = new Map<Formula, Formula>();
  readonly true = this.#intern("true", [], 0);
  readonly false = this.#intern("false", [], 0);

  get count(): number {
    return this.#interned.size;
  }

  atom(index: number): Formula {
    return this.#intern("atom", [], index);
  }

  and(...operands: readonly Formula[]): Formula {
    return this.make("&", operands);
  }

  or(...operands: readonly Formula[]): Formula {
    return this.make("|", operands);
  }

  not(formula: Formula): Formula {
    let negation = this.#negations.get(formula);
    if (negation) return negation;
    const { kind, operands, bound } = formula;
    const dual = DUALS[kind];
    if (dual) {
      negation = this.make(
        dual,
        operands.map((operand) => this.not(operand)),
        bound,
      );
    } else negation = kind === "!" ? operands[0] : this.#intern("!", [formula], 0);
    this.#negations.set(formula, negation);
    return negation;
  }

  make(kind: FormulaKind, operands: readonly Formula[], bound = 0): Formula {
    const [a, b] = operands;
    switch (kind) {
      case "!":
        return this.not(a);
      case "&":
      case "|":
        return this.#junction(kind, operands);
      case "X":
      case "F<=":
      case "G<=":
        if (bound === 0 || a === this.true || a === this.false) return a;
        return a.kind === kind
          ? this.#intern(kind, a.operands, bound + a.bound)
          : this.#intern(kind, operands, bound);
      case "F":
        return a.isEventual ? a : this.#intern(kind, operands, 0);
      case "G":
        return a.isUniversal ? a : this.#intern(kind, operands, 0);
      case "U":
      case "W":
      case "R":
      case "M":
        return this.#binary(kind, a, b);
      default:
        return this.#intern(kind, operands, bound);
    }
  }

  #binary(kind: "U" | "W" | "R" | "M", a: Formula, b: Formula): Formula {
    const [top, bottom] = kind === "U" || kind === "W" ? [this.true, this.false] : [this.false, this.true];
    if (a === b || b === top || a === bottom) return b;
    const isStrong = kind === "U" || kind === "R";
    if (a === top) return isStrong ? this.make(kind === "U" ? "F" : "G", [b]) : top;
    if (b === bottom) return isStrong ? bottom : this.make(kind === "W" ? "G" : "F", [a]);
    return this.#intern(kind, [a, b], 0);
  }

  #junction(kind: "&" | "|", operands: readonly Formula[]): Formula {
    const [neutral, absorbing] = kind === "&" ? [this.true, this.false] : [this.false, this.true];
    const parts = new Set(operands.flatMap((operand) => partsOf(kind, operand)));
    for (const part of parts) {
      if (part === absorbing || (part.kind === "!" && parts.has(part.operands[0]))) return absorbing;
    }
    const sorted = [...parts].sort((x, y) => x.id - y.id);
    return sorted.length > 1 ? this.#intern(kind, sorted, 0) : (sorted[0] ?? neutral);
  }

  #intern(kind: FormulaKind, operands: readonly Formula[], bound: number): Formula {
    const key = `${kind}${bound}:${operands.map(({ id }) => id).join()}`;
    let formula = this.#interned.get(key);
    if (formula) return formula;
    formula = {
      id: this.#interned.size,
      kind,
      operands,
      bound,
      size: operands.reduce((sum, { size }) => sum + size, 1),
      hasFuture: !WITHOUT_FUTURE.includes(kind) || operands.some(({ hasFuture }) => hasFuture),
      hasPast: kind === "Y" || kind === "S" || operands.some(({ hasPast }) => hasPast),
      isSafety: !isEventuality({ kind }) && operands.every(({ isSafety }) => isSafety),
      isEventual: kind === "F" || inherits(kind, operands, "isEventual"),
      isUniversal: kind === "G" || inherits(kind, operands, "isUniversal"),
    };
    this.#interned.set(key, formula);
    return formula;
  }
}

function inherits(
  kind: FormulaKind,
  operands: readonly Formula[],
  property: "isEventual" | "isUniversal",
): boolean {
  return kind in DUALS && operands.every((operand) => operand[property]);
}
