import { partsOf, type Formula, type Formulas } from "./formula.ts";
import type { Implication } from "./implication.ts";

/**
 * The conjunction of what must hold from the next position on, without the parts that others cover.
 *
 * Implication alone is no ground to drop a part: `G X F a` implies `F a`, yet without `F a` nothing would ever ask
 * for `a`. So a part goes only if another unfolds into it at the same position, or sets a tighter deadline.
 */
export function conjoinObligations(formulas: Formulas, obligations: readonly Formula[]): Formula {
  const parts = partsOf("&", formulas.make("&", obligations));
  const covered = new Set<Formula>();
  const tightest = new Map<string, Formula>();
  for (const part of parts) {
    for (const unfolded of unfoldsInto(part)) covered.add(unfolded);
    if (part.kind !== "F<=" && part.kind !== "G<=") continue;
    const [operand] = part.operands;
    if (part.kind === "F<=" && partsOf("&", operand).every((inner) => parts.includes(inner)))
      covered.add(part);
    const key = `${part.kind}${operand.id}`;
    const rival = tightest.get(key);
    const wins = !rival || (part.kind === "F<=" ? part.bound < rival.bound : part.bound > rival.bound);
    if (wins) tightest.set(key, part);
    if (rival) covered.add(wins ? rival : part);
  }
  return formulas.make(
    "&",
    parts.filter((part) => !covered.has(part)),
  );
}

/** What every way of satisfying a formula requires at the same position. */
function unfoldsInto(formula: Formula): readonly Formula[] {
  const { kind, operands } = formula;
  if (kind !== "G" && kind !== "G<=" && kind !== "R" && kind !== "M") return [];
  return partsOf("&", operands[operands.length - 1]).flatMap((part) => [part, ...unfoldsInto(part)]);
}

/** Whether a conjunction of obligations asks for nothing that another does not. */
export function asksNoMore(less: Formula, more: Formula, implication: Implication): boolean {
  if (less === more) return true;
  const parts = partsOf("&", more);
  return partsOf("&", less).every(
    (part) =>
      parts.includes(part) ||
      parts.some((other) => implication.holds(other, part) || unfoldsInto(other).includes(part)),
  );
}
