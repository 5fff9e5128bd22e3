/** What a specification, the interlock or the estimator adds to the source. */
export interface Part {
  /** Its private functions. */
  readonly helpers: readonly string[];
  /** Statements that have `d`. */
  readonly reset: readonly string[];
  /** Statements that also have `letter`, the number of the observation. */
  readonly step: readonly string[];
  /** Its public functions. */
  readonly exported?: readonly string[];
}

export const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

/** A function with its comment. The body may have several lines in one item. */
export function definition(head: string, body: readonly string[], comment?: string): string {
  return [
    ...(comment ? [`/* ${comment} */`] : []),
    `${head} {`,
    ...indented(body.flatMap((lines) => lines.split("\n"))),
    "}\n",
  ].join("\n");
}

/** Statements that leave in `low` the first place from `low` to `high` at which `isBelow`, a test of `middle`, fails. */
export function binarySearch(isBelow: string): string {
  return `while (low < high) {
  int32_t middle = low + (high - low) / 2;
  if (${isBelow}) low = middle + 1;
  else high = middle;
}`;
}
