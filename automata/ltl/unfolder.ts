import { FALSE, TRUE, type Bdd, type Bdds } from "./bdd.ts";
import type { Formula, Formulas } from "./formula.ts";
import type { Implication } from "./implication.ts";
import { asksNoMore, conjoinObligations } from "./obligations.ts";
import type { Reading } from "./reading.ts";

/** One way to satisfy a formula. */
export interface Option {
  /** What must hold at this position. */
  readonly condition: Bdd;
  /** What must hold from the next position on. */
  readonly next: Formula;
  /** A bit for each `F`, `U` or `M` that is put off. */
  readonly promises: bigint;
}

export interface UnfoldingContext {
  readonly formulas: Formulas;
  readonly bdds: Bdds;
  readonly implication: Implication;
  promiseOf(eventuality: Formula): bigint;
  /** Hears of work done and of objects kept, and can throw to stop. */
  charge(work: number, objects: number): void;
}

/**
 * Splits formulas into now and next at one position, by the expansion laws of LTL, with the promises of Couvreur,
 * "On-the-fly verification of linear temporal logic" (FM 1999). An option is dropped wherever another asks less and
 * postpones less, as in Gastin and Oddoux, "Fast LTL to Büchi automata translation" (CAV 2001).
 */
export class Unfolder {
  readonly reading: Reading;
  readonly #context: UnfoldingContext;
  readonly #known = new Map<Formula, readonly Option[]>();

  constructor(context: UnfoldingContext, reading: Reading) {
    this.#context = context;
    this.reading = reading;
  }

  unfold(formula: Formula): readonly Option[] {
    if (!formula.hasFuture) {
      const condition = this.reading.valueOf(formula);
      return condition === FALSE ? [] : [{ condition, next: this.#context.formulas.true, promises: 0n }];
    }
    let options = this.#known.get(formula);
    if (options) return options;
    options = this.#applyLaw(formula);
    // Remembering the many small clauses of a long formula for every letter would cost more than it saves.
    if (formula.size > 4) this.#known.set(formula, options);
    this.#context.charge(formula.operands.length, formula.size > 4 ? options.length + 1 : 0);
    return options;
  }

  #applyLaw(formula: Formula): readonly Option[] {
    const { formulas } = this.#context;
    const { kind, operands, bound } = formula;
    if (kind === "X") return this.#later(formulas.make(kind, operands, bound - 1));
    const now = operands.map((operand) => this.unfold(operand));
    const [a, b] = now;
    switch (kind) {
      case "&":
        return this.#all(now);
      case "|":
        return this.#best(now.flat());
      case "F":
        return this.#best([...a, ...this.#postponed(formula)]);
      case "G":
        return this.#all([a, this.#later(formula)]);
      case "F<=":
        return this.#best([...a, ...this.#later(formulas.make(kind, operands, bound - 1))]);
      case "G<=":
        return this.#all([a, this.#later(formulas.make(kind, operands, bound - 1))]);
      case "U":
        return this.#best([...b, ...this.#all([a, this.#postponed(formula)])]);
      case "W":
        return this.#best([...b, ...this.#all([a, this.#later(formula)])]);
      case "R":
        return this.#all([b, this.#best([...a, ...this.#later(formula)])]);
      case "M":
        return this.#all([b, this.#best([...a, ...this.#postponed(formula)])]);
      default:
        throw new Error(`${kind} takes no future operands`);
    }
  }

  #later(next: Formula): Option[] {
    return [{ condition: TRUE, next, promises: 0n }];
  }

  #postponed(eventuality: Formula): Option[] {
    return [{ condition: TRUE, next: eventuality, promises: this.#context.promiseOf(eventuality) }];
  }

  /** Every way to pick one option from each list. */
  #all(lists: readonly (readonly Option[])[]): readonly Option[] {
    if (lists.some(({ length }) => length === 0)) return [];
    let options = this.#best([this.#together(lists.flatMap((list) => (list.length === 1 ? list : [])))]);
    for (const list of lists) {
      if (list.length === 1) continue;
      options = this.#best(options.flatMap((option) => list.map((other) => this.#together([option, other]))));
    }
    return options;
  }

  #together(options: readonly Option[]): Option {
    const { formulas, bdds } = this.#context;
    this.#context.charge(options.length, 0);
    const condition = options.reduce((all, { condition }) => bdds.and(all, condition), TRUE);
    return {
      condition,
      next:
        condition === FALSE
          ? formulas.false
          : conjoinObligations(
              formulas,
              options.map(({ next }) => next),
            ),
      promises: options.reduce((all, { promises }) => all | promises, 0n),
    };
  }

  /** Joins equal options, and narrows each to the letters on which no other is better. */
  #best(candidates: readonly Option[]): Option[] {
    const { formulas, bdds, implication } = this.#context;
    const possible = candidates.filter(
      ({ condition, next }) => condition !== FALSE && next !== formulas.false,
    );
    if (possible.length < 2) return possible;
    const joined = new Map<string, Option>();
    for (const option of possible) {
      const key = `${option.next.id} ${option.promises}`;
      joined.set(key, {
        ...option,
        condition: bdds.or(option.condition, joined.get(key)?.condition ?? FALSE),
      });
    }
    const options = [...joined.values()];
    options.forEach(({ condition, next, promises }, i) => {
      this.#context.charge(options.length, options.length >> 6);
      options.forEach((other, j) => {
        const isBetter =
          i !== j && (other.promises | promises) === promises && asksNoMore(other.next, next, implication);
        if (isBetter) condition = bdds.without(condition, other.condition);
      });
      options[i] = { condition, next, promises };
    });
    return options.filter(({ condition }) => condition !== FALSE);
  }
}
