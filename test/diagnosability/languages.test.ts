import { expect, test } from "vitest";
import { check, parseModel } from "../../src/index.ts";
import { op } from "../support/formulas.ts";
import { oracle } from "../support/oracle.ts";
import { randomModel } from "../support/random-model.ts";
import { randomSource, seeds, showing } from "../support/random.ts";

/** The same plant with the set of the automaton's states in its own state, and an atom for the empty set. */
function monitored(model, alphabet, moves) {
  const targets = (states, event) =>
    moves.filter((move) => states.includes(move.from) && move.event === event).map(({ to }) => to);
  const closed = (states) =>
    targets(states, null).every((to) => states.includes(to))
      ? [...new Set(states)].sort()
      : closed([...states, ...targets(states, null)]);
  return {
    ...model,
    initial: model.initial.map((inner) => ({ inner, at: closed([0]) })),
    steps: ({ inner, at }) =>
      model.steps(inner).map(({ event, state }) => ({
        event,
        state: { inner: state, at: alphabet.includes(event) ? closed(targets(at, event)) : at },
      })),
    holds: (name, { event, state }) =>
      name === "left" ? state.at.length === 0 : model.holds(name, { event, state: state.inner }),
  };
}

test("a specification automaton gives the answers of the definitions", () => {
  const seen = new Set();
  for (const seed of seeds(250)) {
    const random = randomSource(seed);
    const model = randomModel(random);
    const alphabet = ["a", "c1", "f", "u"].filter(() => random.chance(0.6));
    const moves = random.list(2, 8, () => ({
      from: random.below(3),
      to: random.below(3),
      event: random.pick([...alphabet, ...alphabet, null]),
    }));
    const lines = [
      ...alphabet.map((event) => `alphabet ${event}`),
      ...moves.map(({ from, to, event }) => `${from} -> ${to}${event ? ` : ${event}` : ""}`),
    ];
    const text = `${model.text}\nlanguage L {\ninitial 0\n${lines.join("\n")}\n}`;
    const truth = oracle(monitored(model, alphabet, moves), op("G", op("!", "left")));
    if (!truth?.hasAdmissibleRun) continue;
    const [{ verdict, violable, delay }] = check(parseModel(text), {
      only: ["L"],
      advice: true,
      worstCase: true,
    }).specs;
    seen.add(`${verdict} ${violable}`);
    showing(text, () => expect({ verdict, violable, delay }).toEqual(truth.answer()));
  }
  expect(seen.size).toBe(3);
});
