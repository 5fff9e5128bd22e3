import { describe, expect, test } from "vitest";
import { areEquivalent, randomMealy, rowsOf, systemOf } from "../../bench/machines.mjs";
import { check, generate, ModelError } from "../../src/index.ts";
import { learn, SystemError } from "../../src/learn.ts";
import { holdsOnLasso, op, randomFormula, showFormula } from "../support/formulas.ts";
import { randomSource, seeds, showing } from "../support/random.ts";

const machineFor = (random, most) =>
  randomMealy(random.pick, 1 + random.below(most), 2 + random.below(3), 2 + random.below(2));

function answersOf(machine, inputs) {
  const system = systemOf(machine);
  return inputs.map((input) => system.step(input));
}

/** It opens only after a code, and forgets it at a wrong key. */
const lock = (code) => ({
  initial: 0,
  transitions: [...code].flatMap((key, from) =>
    [..."abc"].map((input) => ({
      from,
      input,
      output: input === key && from === code.length - 1 ? "open" : "shut",
      to: input === key ? (from + 1) % code.length : 0,
    })),
  ),
});

describe("the machine", () => {
  test("is the system's, with no state twice, and the cost is what was sent", async () => {
    for (const seed of seeds(60)) {
      const machine = machineFor(randomSource(seed), 40);
      const system = systemOf(machine);
      const result = await learn(system, { seed, testSymbols: 10_000 });
      showing(`seed ${seed}`, () => {
        expect([result.stopped, areEquivalent(machine, result.machine)]).toEqual(["converged", true]);
        expect(result.cost.resets + result.cost.symbols).toBe(system.cost);
        const from = rowsOf(result.machine).map((_, initial) => ({ ...result.machine, initial }));
        expect(from.some((one, i) => from.slice(0, i).some((other) => areEquivalent(one, other)))).toBe(
          false,
        );
      });
    }
  });

  test("is found behind a code, and behind a counter", async () => {
    for (const code of ["abcab", "a".repeat(12)])
      expect(areEquivalent(lock(code), (await learn(systemOf(lock(code)))).machine)).toBe(true);
  });

  test("comes from questions that are never repeated, and that the seed decides", async () => {
    const questionsFor = async (seed, wrap = (answer) => answer) => {
      const [system, words] = [systemOf(lock("abc")), []];
      const reset = () => wrap((words.push(""), system.reset()));
      const step = (input) => wrap((words.push(words.pop() + input), system.step(input)));
      await learn({ inputs: system.inputs, reset, step }, { seed, testSymbols: 2000 });
      return words;
    };
    const words = await questionsFor(1);
    expect(words.filter((word, i) => words.slice(0, i).some((earlier) => earlier.startsWith(word)))).toEqual(
      [],
    );
    expect(await questionsFor(1, (answer) => Promise.resolve(answer))).toEqual(words);
    expect(await questionsFor(2)).not.toEqual(words);
  });

  test("is a model for `check` and `generate`, and is called a guess", async () => {
    const { model, caveat, unseen, violations, stopped } = await learn(systemOf(lock("ab")), {
      des: "fault opened : output.open\nspec s : G !output.jam",
    });
    expect(check(model).specs.map(({ verdict, violable }) => [verdict, violable])).toEqual([
      ["diagnosable", true],
      ["diagnosable", false],
    ]);
    expect(generate(model)).toContain("b/open");
    expect([unseen, stopped, violations.map(({ spec, inputs }) => [spec, inputs])]).toEqual([
      ["output.jam"],
      "converged",
      [["opened", ["a", "b"]]],
    ]);
    expect(caveat).toMatch(/is a guess. It has passed [\d,]+ tests/);
  });
});

test("a violation is what the system does and no continuation mends, and none is missed", async () => {
  const seen = { violated: 0, suspected: 0, kept: 0 };
  for (const seed of seeds(150)) {
    const random = randomSource(seed);
    const machine = machineFor(random, 5);
    const body = randomFormula(random, ["input.i0", "input.i1", "output.o0", "output.o1"], 2);
    // Before the first step, no input or output holds.
    const formula = op("X", random.chance(0.7) ? op("G", body) : body);
    const system = systemOf(machine);
    const { violations, suspicions } = await learn(system, {
      seed,
      testSymbols: 1000,
      des: `spec s : ${showFormula(formula)}`,
    });
    const lettersOf = (inputs, outputs) =>
      inputs.map((input, i) => (atom) => atom === `input.${input}` || atom === `output.${outputs[i]}`);
    const holds = (prefix, loop) => holdsOnLasso(formula, [() => false, ...prefix], loop);
    const anyInputs = (least) => random.list(least, 4, () => random.pick(system.inputs));
    const anyLetters = (least) =>
      lettersOf(
        anyInputs(least),
        random.list(4, 4, () => `o${random.below(3)}`),
      );
    showing(`seed ${seed}: ${showFormula(formula)}`, () => {
      for (const { inputs, outputs } of violations) {
        expect(outputs).toEqual(answersOf(machine, inputs));
        for (let i = 0; i < 30; i++)
          expect(holds([...lettersOf(inputs, outputs), ...anyLetters(0)], anyLetters(1))).toBe(false);
      }
      for (const { inputs, outputs, loop } of suspicions) {
        expect(answersOf(machine, [...inputs, ...loop.inputs, ...loop.inputs])).toEqual([
          ...outputs,
          ...loop.outputs,
          ...loop.outputs,
        ]);
        expect(holds(lettersOf(inputs, outputs), lettersOf(loop.inputs, loop.outputs))).toBe(false);
      }
      const outcome = violations.length > 0 ? "violated" : suspicions.length > 0 ? "suspected" : "kept";
      seen[outcome]++;
      for (let i = 0; outcome === "kept" && i < 10; i++) {
        // With up to 5 states, a run is periodic after 5 laps, and 12 laps are a whole number of periods unless there are 5.
        const [prefix, loop] = [anyInputs(0), anyInputs(1)];
        const [head, lap] = [[...prefix, ...Array(5).fill(loop).flat()], Array(12).fill(loop).flat()];
        const outputs = answersOf(machine, [...head, ...lap, ...lap]);
        const [first, second] = [outputs.slice(head.length, -lap.length), outputs.slice(-lap.length)];
        if (first.join() === second.join())
          expect(holds(lettersOf(head, outputs), lettersOf(lap, first))).toBe(true);
      }
    });
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(3);
});

test("a run that breaks an assumption violates nothing", async () => {
  const des = "spec shut : G !output.open";
  expect((await learn(systemOf(lock("abc")), { des })).violations).toMatchObject([
    { inputs: ["a", "b", "c"] },
  ]);
  expect((await learn(systemOf(lock("abc")), { des: `${des}\nassume G !input.b` })).violations).toEqual([]);
});

describe("learning stops, with what it has,", () => {
  const machine = randomMealy(randomSource(1).pick, 30, 4, 2);

  test("at a hypothesis that is accepted, before anything more is sent", async () => {
    const system = systemOf(machine);
    let sent;
    const result = await learn(system, {
      onHypothesis: (guess) => ((sent = system.cost), areEquivalent(machine, guess)),
    });
    expect([result.stopped, system.cost, areEquivalent(machine, result.machine)]).toEqual([
      "accepted",
      sent,
      true,
    ]);
  });

  test.each([0, 3, 500])("within %i symbols", async (maxSymbols) => {
    const { stopped, cost, caveat } = await learn(systemOf(machine), { maxSymbols });
    expect([stopped, cost.symbols <= maxSymbols]).toEqual(["maxSymbols", true]);
    expect(caveat).toContain("stopped early");
  });

  test("at a signal, and at a time-out", async () => {
    const controller = new AbortController();
    const aborted = await learn(systemOf(machine), {
      signal: controller.signal,
      onHypothesis: () => controller.abort(),
    });
    expect([aborted.stopped, aborted.machine.transitions.length > 0]).toEqual(["aborted", true]);
    expect((await learn(systemOf(machine), { timeout: 0.05, testSymbols: Infinity })).stopped).toBe(
      "timeout",
    );
  });

  test.each([
    [
      "threw",
      "step threw Error: jammed",
      () => {
        throw new Error("jammed");
      },
    ],
    ["threw", "step threw Error: jammed", () => Promise.reject(new Error("jammed"))],
    ["threw", "gave undefined, not a string", () => undefined],
    ["hung", "no answer within 0.05 seconds", () => new Promise(() => {})],
  ])("at a system that %s: %s", async (kind, message, misbehave) => {
    const system = systemOf(lock("abc"));
    const step = (input) => (system.step(input) === "open" ? misbehave() : "shut");
    const error = await learn(
      { inputs: system.inputs, reset: () => system.reset(), step },
      { stepTimeout: 0.05 },
    ).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SystemError);
    expect([
      error.kind,
      answersOf(lock("abc"), error.inputs).at(-1),
      error.result.machine.transitions.length,
    ]).toEqual([kind, "open", 3]);
    expect(error.message).toContain(message);
  });

  test("at a system whose reset forgets something", async () => {
    let steps = 0;
    const error = await learn({
      inputs: ["a", "b"],
      reset() {},
      step: () => (steps++ < 40 ? "early" : "late"),
    }).catch((thrown) => thrown);
    expect(error.kind).toBe("nondeterministic");
    expect(error.message).toMatch(/first with `early`, and now with `late`[^]*`reset` clears/);
  });
});

test.each([
  [{ inputs: [] }, undefined, "at least one name"],
  [{ inputs: ["a", "a"] }, undefined, "twice"],
  [{ step: undefined }, undefined, "needs the functions"],
  [{}, "spec s : G !input.d", "input.d"],
  [{}, "spec s : G (", "<des>:1:"],
  [{}, "spec s : G input.a\nassume F false", "no system can keep"],
])("%j with %j is refused before anything is sent", async (changes, des, message) => {
  const system = { ...systemOf(lock("a")), ...changes };
  const error = await learn(system, { des }).catch((thrown) => thrown);
  expect([error instanceof ModelError, system.cost]).toEqual([true, 0]);
  expect(error.message).toContain(message);
});
