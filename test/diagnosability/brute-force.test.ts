import { expect, test } from "vitest";
import { check, parseModel } from "../../src/index.ts";
import { casesWithTruth } from "../support/cases.ts";
import { sizeOf } from "../support/oracle.ts";
import { checkByRoute, loadDiagnoser } from "../support/product.ts";
import { showing } from "../support/random.ts";
import { expectRunOf, expectWitness } from "../support/replay.ts";

test("verdicts, delays, warnings and witnesses agree with the definitions, by each route", () => {
  const seen = new Set();
  for (const { model, truths, input } of casesWithTruth(500)) {
    showing(input, () => {
      const parsed = parseModel(model.text);
      if (!truths[0].truth.hasAdmissibleRun) {
        seen.add("no run");
        expect(() => check(parsed)).toThrow("no run of the plant satisfies");
        return;
      }
      const reports = [check(parsed), checkByRoute(parsed, "twin"), checkByRoute(parsed, "observer")];
      const [{ model: size, warnings }] = reports;
      expect(size).toEqual(sizeOf(model));
      const excluded = warnings.find(({ kind }) => kind === "run-assumed-away")?.run;
      expect(excluded !== undefined).toBe(truths[0].truth.excludesRun);
      if (excluded) {
        expectRunOf(model, excluded);
        expect(truths[0].truth.classify(excluded).indexOf("inadmissible")).toBe(excluded.prefix.length);
      }
      for (const { name, formula, truth } of truths) {
        const expected = truth.answer();
        seen.add(expected.verdict).add(`delay ${expected.delay?.steps}`);
        expect(warnings.filter(({ spec }) => spec === name).map(({ kind }) => kind)).toEqual(
          truth.isAlwaysViolated ? ["always-violated"] : expected.violable ? [] : ["never-violated"],
        );
        for (const report of reports) {
          const spec = report.specs.find((spec) => spec.name === name);
          expect({ name, verdict: spec.verdict, violable: spec.violable, delay: spec.delay }).toEqual({
            name,
            ...expected,
          });
          if (expected.verdict !== "diagnosable") expectWitness(model, formula, truth, spec);
        }
      }
    });
  }
  const wanted = [
    "no run",
    "diagnosable",
    "not-diagnosable",
    "not-prediagnosable",
    "delay 3",
    "delay unbounded",
  ];
  expect([...seen]).toEqual(expect.arrayContaining(wanted));
});

test("generated diagnosers give the statuses of the definitions, as tables and as sets", () => {
  const seen = new Set();
  for (const { random, model, truths, input } of casesWithTruth(200)) {
    if (!truths[0].truth.hasAdmissibleRun) continue;
    const modules = [loadDiagnoser(model.text), loadDiagnoser(model.text, { maxTableStates: 0 })];
    for (let logs = 0; logs < 4; logs++) {
      let state = random.pick(model.initial);
      const symbols = random
        .list(12, 12, () => {
          const step = random.pick(model.steps(state)) ?? { event: null, state };
          state = step.state;
          return random.chance(0.04) ? random.pick(["a", "b", "c"]) : (model.symbolOf(step.event) ?? []);
        })
        .flat();
      for (const { name, truth } of truths) {
        for (const { createDiagnoser } of modules) {
          let diagnoser = createDiagnoser();
          const statuses = [diagnoser.status(name)];
          for (const symbol of symbols) {
            diagnoser = createDiagnoser({ snapshot: JSON.parse(JSON.stringify(diagnoser.snapshot())) });
            diagnoser.observe(symbol);
            statuses.push(diagnoser.status(name));
          }
          showing(`${input}\n# ${name} after ${symbols}`, () =>
            expect(statuses).toEqual(truth.statuses(symbols)),
          );
          seen.add(statuses.at(-1));
        }
      }
    }
  }
  expect(seen.size).toBe(4);
});
