import type { Formula } from "./formula.ts";

/** The test is quadratic, and large formulas gain little from it. */
const LARGEST_COMPARED = 120;

/**
 * Syntactic implication, after Somenzi and Bloem, "Efficient Büchi automata from LTL formulae" (CAV 2000).
 * True means that one formula implies the other at every position of every word. False means nothing.
 */
export class Implication {
  readonly #known = new Map<string, boolean>();

  get size(): number {
    return this.#known.size;
  }

  holds(f: Formula, g: Formula): boolean {
    if (f === g || f.kind === "false" || g.kind === "true") return true;
    if (f.size > LARGEST_COMPARED || g.size > LARGEST_COMPARED) return false;
    if (f.operands.length === 0 && g.operands.length === 0) return false;
    const key = `${f.id} ${g.id}`;
    let known = this.#known.get(key);
    if (known === undefined) {
      known = this.#byPremise(f, g) || this.#byConclusion(f, g) || this.#byLikeOperators(f, g);
      this.#known.set(key, known);
    }
    return known;
  }

  #byPremise(f: Formula, g: Formula): boolean {
    const [a, b] = f.operands;
    switch (f.kind) {
      case "&":
        return f.operands.some((part) => this.holds(part, g));
      case "|":
        return f.operands.every((part) => this.holds(part, g));
      case "G":
      case "G<=":
        return this.holds(a, g);
      case "X":
      case "F":
      case "F<=":
        return g.isEventual && this.holds(a, g);
      case "U":
        return this.holds(b, g) && (g.isEventual || this.holds(a, g));
      case "W":
        return this.holds(b, g) && this.holds(a, g);
      case "R":
        return this.holds(b, g);
      case "M":
        return this.holds(b, g) || (g.isEventual && this.holds(a, g));
      default:
        return false;
    }
  }

  #byConclusion(f: Formula, g: Formula): boolean {
    const [a, b] = g.operands;
    switch (g.kind) {
      case "|":
        return g.operands.some((part) => this.holds(f, part));
      case "&":
        return g.operands.every((part) => this.holds(f, part));
      case "F":
      case "F<=":
        return this.holds(f, a);
      case "X":
      case "G":
      case "G<=":
        return f.isUniversal && this.holds(f, a);
      case "R":
        return this.holds(f, b) && (f.isUniversal || this.holds(f, a));
      case "M":
        return this.holds(f, b) && this.holds(f, a);
      case "U":
        return this.holds(f, b);
      case "W":
        return this.holds(f, b) || (f.isUniversal && this.holds(f, a));
      default:
        return false;
    }
  }

  /** Every future operator is monotonic in its operands. */
  #byLikeOperators(f: Formula, g: Formula): boolean {
    return isAtLeastAsStrong(f, g) && f.operands.every((operand, i) => this.holds(operand, g.operands[i]));
  }
}

function isAtLeastAsStrong(f: Formula, g: Formula): boolean {
  switch (f.kind) {
    case "X":
      return g.kind === "X" && f.bound === g.bound;
    case "F<=":
      return g.kind === "F<=" && f.bound <= g.bound;
    case "G<=":
      return g.kind === "G<=" && f.bound >= g.bound;
    case "U":
      return g.kind === "U" || g.kind === "W";
    case "M":
      return g.kind === "M" || g.kind === "R";
    case "W":
    case "R":
      return g.kind === f.kind;
    default:
      return false;
  }
}
