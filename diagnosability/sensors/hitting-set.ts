/** A set of elements, of which a solution needs at least one. */
export type Conflict = readonly number[];

export interface HittingSet {
  readonly elements: readonly number[];
  readonly weight: bigint;
}

/**
 * A lightest set that has an element of every conflict, by branch and bound, after dropping subsumed conflicts and
 * splitting off independent parts. Weights are positive. It gives undefined if there is none below `bound`.
 */
export function lightestHittingSet(
  given: readonly Conflict[],
  weights: readonly bigint[],
  spend: (work: number) => void,
  bound?: bigint,
): HittingSet | undefined {
  const conflicts = withoutSubsumed(given, spend);
  if (conflicts[0]?.length === 0) return undefined;
  const parts = independentParts(conflicts);
  const floors = parts.map((part) => lowerBound(part, weights));
  let weight = floors.reduce((sum, floor) => sum + floor, 0n);
  const elements: number[] = [];
  for (const [index, part] of parts.entries()) {
    if (bound !== undefined && weight >= bound) return undefined;
    weight -= floors[index];
    const best = branch(part, weights, spend, bound === undefined ? undefined : bound - weight);
    if (!best) return undefined;
    weight += best.weight;
    elements.push(...best.elements);
  }
  return bound === undefined || weight < bound ? { elements, weight } : undefined;
}

/** Tries each element of the smallest conflict, which forces the choice if it has only one. */
function branch(
  conflicts: readonly Conflict[],
  weights: readonly bigint[],
  spend: (work: number) => void,
  bound: bigint | undefined,
): HittingSet | undefined {
  let best: HittingSet | undefined;
  let open = conflicts;
  for (const element of conflicts[0].toSorted((a, b) => Number(weights[a] - weights[b]))) {
    const limit = best?.weight ?? bound;
    const rest = lightestHittingSet(
      open.filter((conflict) => !conflict.includes(element)),
      weights,
      spend,
      limit === undefined ? undefined : limit - weights[element],
    );
    if (rest) best = { elements: [element, ...rest.elements], weight: rest.weight + weights[element] };
    open = open.map((conflict) => conflict.filter((other) => other !== element));
  }
  return best;
}

/** The conflicts that contain no other, smallest first. */
function withoutSubsumed(conflicts: readonly Conflict[], spend: (work: number) => void): Conflict[] {
  const kept: Conflict[] = [];
  for (const conflict of conflicts.toSorted((a, b) => a.length - b.length)) {
    spend(kept.length + conflict.length);
    if (!kept.some((smaller) => smaller.every((element) => conflict.includes(element)))) kept.push(conflict);
  }
  return kept;
}

/** Groups of conflicts that share no element with another group, each smallest first. */
function independentParts(conflicts: readonly Conflict[]): Conflict[][] {
  const left = new Set(conflicts);
  const parts: Conflict[][] = [];
  for (const first of left) {
    const part: Conflict[] = [];
    const reached = new Set(first);
    for (const element of reached) {
      for (const conflict of left) {
        if (!conflict.includes(element)) continue;
        left.delete(conflict);
        part.push(conflict);
        for (const other of conflict) reached.add(other);
      }
    }
    parts.push(part.sort((a, b) => a.length - b.length));
  }
  return parts;
}

/** Conflicts that share no element each cost at least their lightest one. */
function lowerBound(conflicts: readonly Conflict[], weights: readonly bigint[]): bigint {
  const used = new Set<number>();
  let sum = 0n;
  for (const conflict of conflicts) {
    if (conflict.some((element) => used.has(element))) continue;
    for (const element of conflict) used.add(element);
    sum += conflict.map((element) => weights[element]).reduce((a, b) => (a < b ? a : b));
  }
  return sum;
}
