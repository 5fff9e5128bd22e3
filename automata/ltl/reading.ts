import { FALSE, TRUE, type Bdd, type Bdds } from "./bdd.ts";
import type { Formula } from "./formula.ts";

/** The `Y` and `S` formulas whose memory is set: the operand of `Y`, or `S` itself, held one position earlier. */
export type Memory = readonly Formula[];

/** One position of a word: the values of its atoms, known or not, and what is remembered of the past. */
export class Reading {
  readonly #bdds: Bdds;
  readonly #atomValue: (atom: number) => Bdd;
  readonly #memory: ReadonlySet<Formula>;
  readonly #values = new Map<Formula, Bdd>();

  constructor(bdds: Bdds, atomValue: (atom: number) => Bdd, memory: Memory) {
    this.#bdds = bdds;
    this.#atomValue = atomValue;
    this.#memory = new Set(memory);
  }

  /** When a formula without future operators holds here. */
  valueOf(formula: Formula): Bdd {
    if (formula.kind === "atom") return this.#atomValue(formula.bound);
    if (formula.kind === "!") return this.#bdds.not(this.valueOf(formula.operands[0]));
    let value = this.#values.get(formula);
    if (value === undefined) this.#values.set(formula, (value = this.#evaluate(formula)));
    return value;
  }

  /** The memories that the next position can have of some `Y` and `S` formulas, each with its condition. */
  nextMemories(cells: readonly Formula[], condition: Bdd): { condition: Bdd; memory: Memory }[] {
    let cases = [{ condition, memory: [] as Memory }];
    for (const cell of cells) {
      const isSet = this.valueOf(cell.kind === "Y" ? cell.operands[0] : cell);
      cases = cases
        .flatMap(({ condition, memory }) => [
          { condition: this.#bdds.and(condition, isSet), memory: [...memory, cell] },
          { condition: this.#bdds.without(condition, isSet), memory },
        ])
        .filter(({ condition }) => condition !== FALSE);
    }
    return cases;
  }

  #evaluate(formula: Formula): Bdd {
    const bdds = this.#bdds;
    const { kind, operands } = formula;
    switch (kind) {
      case "true":
      case "&":
        return operands.reduceRight(
          (all, part) => (all === FALSE ? all : bdds.and(this.valueOf(part), all)),
          TRUE,
        );
      case "false":
      case "|":
        return operands.reduceRight(
          (any, part) => (any === TRUE ? any : bdds.or(this.valueOf(part), any)),
          FALSE,
        );
      case "Y":
        return this.#memory.has(formula) ? TRUE : FALSE;
      case "S":
        return bdds.or(
          this.valueOf(operands[1]),
          this.#memory.has(formula) ? this.valueOf(operands[0]) : FALSE,
        );
      default:
        throw new Error(`${kind} is not decided by one position`);
    }
  }
}

/** The `Y` and `S` formulas inside a formula, sorted by id. */
export function pastCells(formula: Formula): Formula[] {
  const found = new Set(formula.hasPast ? [formula] : []);
  for (const { operands } of found) for (const operand of operands) if (operand.hasPast) found.add(operand);
  return [...found].filter(({ kind }) => kind === "Y" || kind === "S").sort((a, b) => a.id - b.id);
}
