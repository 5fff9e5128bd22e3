// What the playground works out, without a browser.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Player } from "../../diagnosability/simulation/player.ts";
import { startAnalysis } from "../../src/check.ts";
import { check, ModelError, parseModel } from "../../src/index.ts";
import { seal } from "../../src/model.ts";
import { answer } from "../../src/playground/answer.ts";
import { applyAdvice } from "../../src/playground/apply-advice.ts";
import { readDesign } from "../../src/playground/read-design.ts";
import { casesWithTruth } from "../support/cases.ts";
import { randomEstimates } from "../support/estimate-oracle.ts";
import { example, ROOT, TANK } from "../support/product.ts";
import { randomModel } from "../support/random-model.ts";
import { randomSource, seeds, showing } from "../support/random.ts";
import { MEALY } from "../support/samples.ts";

const designOf = (text) => ({ files: [{ file: "m.des", text }], roots: 1 });
const reportOn = (design, options) => check(seal(readDesign(design)), options);

/** Applies each piece of advice, checks what it promised, and gives their kinds. */
function followAllAdvice(design) {
  const { specs, hazards = [], estimator, overview } = reportOn(design, { advice: true });
  const kinds = [];
  const after = (edits, options) => {
    kinds.push(edits.at(-1).kind);
    return showing(JSON.stringify(edits), () => reportOn(applyAdvice(design, edits), options));
  };
  for (const { name, advice = [] } of specs)
    for (const one of advice) {
      const { specs: now } = after([one], one.merged ? {} : { only: [name] });
      const cured = one.merged ? now.find((spec) => !specs.some((old) => old.name === spec.name)) : now[0];
      expect(cured, one.lines.join()).toMatchObject({ verdict: "diagnosable", delay: one.delay });
    }
  overview?.plan?.forEach(({ cures }, index, plan) => {
    const { specs: now } = after(plan.slice(0, index + 1), {
      only: cures.length > 0 ? cures.map(({ spec }) => spec) : undefined,
    });
    for (const { spec, delay } of cures) expect(now.find(({ name }) => name === spec).delay).toEqual(delay);
  });
  for (const { name, advice = [] } of hazards)
    for (const one of advice) expect(after([one], { only: [name] }).hazards[0].verdict).toBe(one.verdict);
  for (const one of estimator?.advice ?? []) expect(after([one]).estimator.stuck).toBe(false);
  return kinds;
}

describe("advice that is applied", () => {
  test("gives what it promises, on random models", () => {
    const kinds = new Set();
    for (const seed of seeds(150)) {
      const random = randomSource(seed);
      const model = randomModel(random, true);
      const extras = [
        [],
        [],
        randomEstimates(random, model).map(({ line }) => line),
        ["controllable a\nhazard harm : q & b"],
      ][seed % 4];
      const text = [model.text, ...extras].join("\n");
      try {
        reportOn(designOf(text));
      } catch (error) {
        if (error instanceof ModelError) continue;
        throw error;
      }
      for (const kind of showing(`# seed ${seed}\n${text}`, () => followAllAdvice(designOf(text))))
        kinds.add(kind);
    }
    expect([...kinds]).toEqual(
      expect.arrayContaining(["observe", "signal", "deadline", "demand", "sensor", "command"]),
    );
  });

  test("gives what it promises, on the examples", () => {
    const names = readdirSync(join(ROOT, "examples")).flatMap((file) => /^(.*)\.des$/.exec(file)?.[1] ?? []);
    const kinds = names.flatMap((name) => {
      const files = [...new Set([name, ...names])].map((one) => ({ file: `${one}.des`, text: example(one) }));
      return followAllAdvice({ files, roots: 1 });
    });
    expect(kinds).toEqual(expect.arrayContaining(["merge", "several", "sensor"]));
  });

  const PLANT = "component P {\ninitial s\ns -> s : a, b, c\n}\n";
  test.each([
    ["unobservable a, b, c # why\n", ["observable a"], "unobservable b, c # why\nobservable a\n"],
    ["observable a, b, c as x\n", ["observable c"], "observable a, b as x\nobservable c\n"],
    ["unobservable a, b, # why\n  c\n", ["observable c"], "unobservable a, b # why\nobservable c\n"],
    ["unobservable a, # why\n  b, c\n", ["observable a"], "unobservable b, c # why\nobservable a\n"],
    ["unobservable a # why\nobservable b, c\n", ["observable a"], "observable a # why\nobservable b, c\n"],
    [
      "observable a, b, c\nfault each a, b, c\n",
      ["fault ab : a, b"],
      "observable a, b, c\nfault each c\nfault ab : a, b\n",
      ["a", "b"],
    ],
    [
      "observable a, b, c\nfault x : a\nfault y : b\n",
      ["fault xy : a, b"],
      "observable a, b, c\nfault xy : a, b\n",
      ["x", "y"],
    ],
    [
      "observable a, b, c\nestimate x : a prefer true # of x\nestimate y : b prefer true\n",
      ["estimate y : b prefer false", "estimate x : a prefer true"],
      "observable a, b, c\nestimate y : b prefer false\nestimate x : a prefer true # of x\n",
    ],
  ])("to %j keeps the rest of the text", (text, lines, expected, merged) => {
    expect(applyAdvice(designOf(PLANT + text), [{ lines, merged }]).files[0].text).toBe(PLANT + expected);
  });

  test("goes into a new file beside another format, and is refused inside a loop", () => {
    const design = { files: [{ file: "m.dot", text: MEALY }], roots: 1 };
    expect(applyAdvice(design, [{ lines: ["assume fair m"] }])).toEqual({
      files: [...design.files, { file: "added.des", text: "assume fair m\n" }],
      roots: 2,
    });
    expect(() =>
      applyAdvice(designOf(`${TANK}for i in 1..2 {\nunobservable f[i]\n}`), [{ lines: ["observable f_1"] }]),
    ).toThrow("must be made by hand");
  });
});

test("a played plant has the steps of the definition, and the statuses of brute force", () => {
  const met = new Set();
  for (const { random, model, truths, start, input } of casesWithTruth(200, true)) {
    if (start === "anywhere" || !truths[0].truth.hasAdmissibleRun) continue;
    const player = new Player(startAnalysis(parseModel(model.text), {}));
    showing(input, () => {
      for (let keys = [], step = 0; step < 10; step++) {
        const { taken, choices, statuses, isDeadlock } = player.play(keys);
        const states = taken.map(({ state }) => state);
        if (taken.length > 0) {
          const steps = model.steps(states.at(-1));
          const texts = (some) =>
            [
              ...new Set(
                some.map(({ event, state }) => JSON.stringify([event, Object.entries(state).sort()])),
              ),
            ].sort();
          expect(isDeadlock).toBe(steps.length === 0);
          if (!isDeadlock && !model.isBounded) expect(texts(choices)).toEqual(texts(steps));
          const seen = [
            model.reading(states[0]),
            ...taken.slice(1).map((move, i) => model.seen(states[i], move)),
          ].filter(Boolean);
          for (const { name, truth } of truths) expect(statuses[0][name]).toBe(truth.statuses(seen).at(-1));
          expect(taken.findIndex(({ faults }) => faults.includes("broken"))).toBe(
            taken.findIndex(({ event }) => event === "f"),
          );
          met.add(statuses[0].broken);
        }
        if (choices.length > 0) keys = [...taken, random.pick(choices)].map(({ key }) => key);
      }
    });
  }
  expect(met.size).toBeGreaterThanOrEqual(3);
});

test("each site is played with what it sees, and the interlock marks what it would refuse", () => {
  const text = `${TANK}site Top : full\nsite Bottom : low`;
  const player = new Player(startAnalysis(parseModel(text), {}));
  let situation = player.play([]);
  for (const event of ["leak", "full", "low"])
    situation = player.play(
      [...situation.taken, situation.choices.find((move) => move.event === event)].map(({ key }) => key),
    );
  expect(situation.statuses).toEqual([{ leaks: "suspect" }, { leaks: "fault" }]);
  const guarded =
    "observable go, stay\ncontrollable go, stay\ncomponent P {\ninitial s\ns -> s : stay\ns -> t : go\n}\nhazard h : P.t";
  const { choices } = new Player(startAnalysis(parseModel(guarded), {})).play([]);
  expect(choices.map(({ event, isRefused, hazards }) => [event, isRefused, hazards])).toEqual([
    ["go", true, ["h"]],
    ["stay", false, []],
  ]);
});

test("each site gets files of its own, and a source in C includes its header", async () => {
  const replies = [];
  const design = designOf(`${TANK}site Top : full\nsite "a/b" : low`);
  await answer({ kind: "generate", design, language: "c", allowUndiagnosable: false }, (reply) =>
    replies.push(reply),
  );
  const [{ files }] = replies;
  expect(files.map(({ file }) => file)).toEqual([
    "diagnoser-Top.c",
    "diagnoser-Top.h",
    "diagnoser-2.c",
    "diagnoser-2.h",
  ]);
  expect(files[2].text).toContain('#include "diagnoser-2.h"');
  expect(files.map(({ text }) => text.match(/(?<=_SYMBOL_)\w+/g))).toEqual([null, ["full"], null, ["low"]]);
});
