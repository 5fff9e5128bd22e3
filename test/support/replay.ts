import { expect } from "vitest";
import { holdsOnLasso } from "./formulas.ts";

export const symbolsIn = (model, steps) => steps.flatMap(({ event }) => model.symbolOf(event) ?? []);

export function expectRunOf(model, { start, prefix, loop }) {
  expect(model.initial).toContainEqual(start);
  let state = start;
  for (const step of [...prefix, ...loop]) {
    const steps = model.steps(state);
    expect(steps.length > 0 ? steps : [{ event: null, state }]).toContainEqual(step);
    state = step.state;
  }
  if (loop.length > 0) expect(state).toEqual(prefix.at(-1)?.state ?? start);
}

export function holdsOnRun(model, formula, { start, prefix, loop }) {
  const letter = (step) => (atom) => model.holds(atom, step);
  return holdsOnLasso(formula, [{ event: null, state: start }, ...prefix].map(letter), loop.map(letter));
}

/** Checks all that a witness claims. */
export function expectWitness(model, formula, truth, { verdict, witness: { faulty, normal } }) {
  expectRunOf(model, faulty);
  expect(faulty.loop.length).toBeGreaterThan(0);
  expect(holdsOnRun(model, formula, faulty)).toBe(false);
  for (const assumption of model.assumptions) expect(holdsOnRun(model, assumption, faulty)).toBe(true);
  if (verdict === "not-prediagnosable") {
    expect(normal).toBeUndefined();
    expect(new Set(truth.classify(faulty))).toEqual(new Set(["healthy"]));
    return;
  }
  expectRunOf(model, normal);
  expect(new Set(truth.classify(normal))).toEqual(new Set(["healthy"]));
  expect(symbolsIn(model, normal.prefix)).toEqual(symbolsIn(model, faulty.prefix));
  expect(symbolsIn(model, normal.loop)).toEqual(symbolsIn(model, faulty.loop));
  if (symbolsIn(model, faulty.loop).length === 0) expect(normal.loop).toEqual([]);
}
