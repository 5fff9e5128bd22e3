import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, explain, locate, ModelError, parseModel } from "../../src/index.ts";
import { fromGraph, plantGraph } from "../../src/integrations/graphology.ts";
import { casesWithTruth } from "../support/cases.ts";
import { op, showFormula } from "../support/formulas.ts";
import { oracle } from "../support/oracle.ts";
import { correctionsByBruteForce, randomLog, seedsByBruteForce } from "../support/locate-oracle.ts";
import { cli, example, folderWith, TANK } from "../support/product.ts";
import { randomModel } from "../support/random-model.ts";
import { randomSource, seeds, showing } from "../support/random.ts";

const sorted = (sets) => sets.map((set) => set.map(String).sort().join()).sort();
const nameOf = ({ position, component, state, event }) => position?.line ?? `${component} ${state} ${event}`;

/** The text with some edits made, as a user would make them. */
function edited(text, edits) {
  const lines = text.split("\n");
  for (const { position, component, text: written } of edits) {
    const index = position
      ? position.line - 1
      : lines.findIndex((line) => line.startsWith(`component ${component} {`));
    lines[index] = position ? written : `${lines[index]}\n${written}`;
  }
  return lines.join("\n");
}

const fits = (text, logs, start?) =>
  locate(parseModel(text), { logs, start, only: [], maxChanges: 0 }).corrections.length === 1;

test("corrections are those of brute force, by lists and by diagrams, and each printed edit works", () => {
  const sizes = new Set();
  for (const seed of seeds(50)) {
    const random = randomSource(seed);
    const model = randomModel(random, true);
    const real = model.components.map((one) => ({
      ...one,
      transitions: one.transitions.map((transition) =>
        random.chance(0.3) ? { ...transition, to: random.pick(one.states) } : transition,
      ),
    }));
    const written = random.list(2, 4, () => randomLog(model, real, random));
    const logs = written.map((log) => log.map((seen) => (model.hasSignals ? JSON.parse(seen) : seen)));
    const start = random.chance(0.2) ? "anywhere" : "initial";
    showing(`# seed ${seed}, start ${start}\n${model.text}\n${JSON.stringify(logs)}`, () => {
      const expected = correctionsByBruteForce(model, written, start === "anywhere");
      sizes.add(expected[0]?.length);
      for (const engine of ["explicit", "symbolic"]) {
        const { corrections, edits = [] } = locate(parseModel(model.text), { logs, start, engine, only: [] });
        expect(sorted(corrections.map(({ changes }) => changes.map(nameOf)))).toEqual(sorted(expected));
        const repairs = corrections.map(({ changes }) => changes.flatMap(({ edit }) => edit ?? []));
        expect(repairs.map(({ length }) => length > 0)).toEqual(
          repairs.map(({ length }) => length > 0).sort((a, b) => b - a),
        );
        for (const some of [...edits.map((edit) => [edit]), ...repairs.slice(0, 3)].filter(
          ({ length }) => length > 0,
        ))
          expect(fits(edited(model.text, some), logs, start), JSON.stringify(some)).toBe(true);
      }
    });
  }
  expect([0, 1, 2].filter((size) => !sizes.has(size))).toEqual([]);
});

test.each([false, true])("seeds are those of brute force (with signals and bounds: %s)", (rich) => {
  const lengths = new Set();
  for (const { model, truths, input, random } of casesWithTruth(70, rich)) {
    if (!truths[0].truth.hasAdmissibleRun) continue;
    // Random formulas seldom have a seed of several lines.
    const event = () => random.pick(["a", "a", "c1", "u"]);
    const after = (before) => op("&", event(), op("Y", op("O", before)));
    const formula = op("G", op("!", after(random.chance(0.5) ? event() : after(event()))));
    const ordered = { name: "ordered", truth: oracle(model, formula) };
    showing(`${input}\nspec ordered : ${showFormula(formula)}`, () => {
      const { specs } = locate(parseModel(`${model.text}\nspec ordered : ${showFormula(formula)}`));
      for (const { name, truth } of ordered.truth ? [...truths, ordered] : truths) {
        const found = specs.find((spec) => spec.name === name);
        const expected = seedsByBruteForce(model, truth);
        expect(found.seeds.map((seed) => seed.map(({ line }) => line).join()).sort(), name).toEqual(
          expected.map(String).sort(),
        );
        expect(found.violable).toBe(truth.answer().violable);
        lengths.add(expected[0]?.length);
      }
    });
  }
  expect([undefined, 1, 2, 3].filter((length) => !lengths.has(length))).toEqual([]);
});

const COUNTER = `observable push, pop, full, idle
var n : 0..3 = 0
component Stack {
  initial on
  on -> on : push when n < 3 do n := n + 1
  on -> on : pop when (n > 0) do n := (n - 1)
  on -> on : full when n == 3
  on -> on : idle when !(n > 0)
}`;
const COUNTS = ["push push push full pop pop pop idle push pop idle push push pop push push full".split(" ")];

test.each([
  ["do n := n + 1", "", "on -> on : push when n < 3 do n := n + 1"],
  ["(n - 1)", "(n)", "on -> on : pop when (n > 0) do n := n - 1"],
  ["n == 3", "!(n == 3)", "on -> on : full when (n == 3)"],
  ["n == 3", "n == 3 do n := 0", "on -> on : full when n == 3"],
  ["!(n > 0)", "n > 0", "on -> on : idle when !(n > 0)"],
])("with `%s` as `%s`, the first edit is `%s`", (right, wrong, text) => {
  const model = COUNTER.replace(right, wrong);
  const { edits } = locate(parseModel(model), { logs: COUNTS });
  expect(edits[0].text).toBe(text);
  for (const edit of edits) expect(fits(edited(model, [edit]), COUNTS)).toBe(true);
});

test.each([
  ["at_home -> home : back", "at_home -> at_end : back"],
  ["s7 -> dropped[i] : chute[i]", "s7 -> chosen[i] : chute[i]"],
  ["extended -> retracting : retract", "at_end -> retracting : retract"],
  ["feeding -> s3 : Feeder.out", "feeding -> s3 : Feeder.retract"],
])("in the sorter's templates and loops, `%s` is found again", (right, wrong) => {
  const cwd = folderWith({
    "right.des": example("sorter"),
    "wrong.des": example("sorter").replace(right, wrong),
  });
  const { stdout: input } = cli(["simulate", "right.des", "--steps", "150", "--runs", "3", "--healthy"], {
    cwd,
  });
  const { stdout, status } = cli(["locate", "wrong.des", "-"], { cwd, input });
  expect(stdout.slice(0, stdout.indexOf("  2. "))).toContain(`\n         ${right}`);
  expect(status).toBe(1);
});

test("a step that would be an error is not there, and no edit brings one", () => {
  const text = COUNTER.replace("push when n < 3", "push");
  const logs = [["push", "push", "push", "push"]];
  expect(() => check(parseModel(`${text}\nfault f : full`))).toThrow(ModelError);
  const found = locate(parseModel(`${text}\nfault f : full`), { logs });
  expect(found.unexplained).toEqual([{ log: 0, observation: 3 }]);
  expect(found.specs).toMatchObject([{ name: "f", seeds: [], partial: true }]);
  expect(locate(parseModel(COUNTER), { logs }).edits.map(({ summary }) => summary)).not.toContain(
    "drop the guard",
  );
});

test("a file of another tool has lines too, and an object has none", () => {
  const fsm = "2\n\nidle\t1\t1\ngo\tidle\tc\to\n\nbusy\t0\t1\ndone\tidle\tc\to\n";
  const { edits } = locate(parseModel(fsm, { file: "m.fsm" }), { logs: [["go", "done", "go", "done"]] });
  expect(edits[0]).toEqual({
    summary: "change the target to `busy`",
    position: { file: "m.fsm", line: 4, column: 1 },
  });
  expect(() => locate(fromGraph(plantGraph(parseModel(TANK))), { logs: [] })).toThrow(
    /has no lines to point at/,
  );
});

test("logs that fit are the runs of the guess", () => {
  const text = `${TANK}spec dry : G !Tank.empty`;
  const logs = [
    ["full", "full"],
    ["full", "low"],
  ];
  expect(explain(parseModel(text), logs[1]).statuses.dry).toBe("fault");
  const { corrections, specs } = locate(parseModel(text), { logs, only: ["dry"] });
  expect(corrections).toEqual([{ changes: [] }]);
  expect(specs[0].ranking).toMatchObject({
    failing: { runs: 1, from: "logs" },
    passing: { runs: 1, from: "logs" },
  });
  expect(specs[0].ranking.lines.map(({ position, score }) => [position.line, score])).toEqual([
    [6, 1],
    [7, 1],
  ]);
});

test("a plant that is too large to list gets a guess, and says that it has no seeds", () => {
  const text = `${example("line")}\nspec apart : G !(Machine_1.busy & Machine_2.busy)`;
  const [spec] = locate(parseModel(text, { constants: { N: 14 } }), { only: ["apart"] }).specs;
  expect(spec).toMatchObject({ violable: true, withoutFault: true, seeds: [], partial: true });
  expect(spec.ranking.lines.length).toBeGreaterThan(0);
});

describe("the command", () => {
  const files = {
    "m.des": TANK.replace("dripping -> empty", "dripping -> sound"),
    "spare.des": `${TANK}observable refill\n`,
    "sound.des": `${TANK}spec quiet : G !(Tank.sound & full) # <b>\n`,
    "a.log": "full\n# reset\n\nfull\nlow\n",
    "b.log": "refill\n",
  };

  test("`run` and `check` point to it", () => {
    const cwd = folderWith(files);
    expect(cli(["run", "m.des", "a.log"], { cwd }).stdout).toContain("ltl-diagnoser locate");
    expect(cli(["run", "sound.des", "a.log"], { cwd }).stdout).not.toContain("locate");
    expect(cli(["check", "sound.des"], { cwd }).stdout).toMatch(
      /`quiet` can be violated without any `fault`/,
    );
    expect(cli(["check", "m.des"], { cwd }).stdout).not.toContain("locate");
  });

  test("it names the line of the log, and each part between resets is a log", () => {
    const { stdout } = cli(["locate", "m.des", "a.log", "--json"], { cwd: folderWith(files) });
    expect(JSON.parse(stdout).unexplained).toEqual([{ log: 1, observation: 1, file: "a.log", line: 5 }]);
  });

  test("of an event that no component has, it says just that", () => {
    expect(cli(["locate", "spare.des", "b.log"], { cwd: folderWith(files) })).toMatchObject({
      stdout: "No component has `refill`, which the log has.\n",
      status: 1,
    });
  });

  test("the page shades the source, which stays text, and overwrites no log", () => {
    const cwd = folderWith(files);
    expect(cli(["locate", "sound.des", "--html", "p.html"], { cwd }).status).toBe(1);
    const page = readFileSync(join(cwd, "p.html"), "utf8");
    expect(page).toMatch(/<li value="5"[^>]*--suspicion: 1.00/);
    expect(page).not.toContain("<b>");
    expect(cli(["locate", "m.des", "a.log", "--html", "a.log"], { cwd }).status).toBe(2);
  });
});

test("an event that a template's line lacks is one edit for all its instances", () => {
  const text = `observable a, b, c, d\ncomponent T(go, stop) {\ninitial off\noff -> on : go\non -> on : go # here\noff -> off : stop\n}
    component P = T(a, b)\ncomponent Q = T(c, d)\nspec s : G true`;
  const { edits } = locate(parseModel(text), { logs: [[..."abacdc"]] });
  expect(edits).toContainEqual({
    summary: "add the event `stop`",
    position: expect.objectContaining({ line: 5 }),
    text: "on -> on : go, stop",
  });
});

test("a forbidden event that is seen is the design's doing, and a fault without a seed is told only on request", () => {
  const chain =
    "a -> b : go\nb -> c : go\nc -> a : go\na -> a : f when n == 9\na -> a : ring do n := (n + 1) % 10";
  const text = `observable go, ring\nunobservable f, g\nvar n : 0..9 = 0\ncomponent P {\ninitial a\n${chain}\nb -> b : g\n}
    fault worn : n == 9\nspec silent : G !ring\nspec sound : G !g`;
  const cwd = folderWith({ "m.des": text });
  const { status, stdout } = cli(["locate", "m.des"], { cwd });
  expect([status, stdout.match(/`\w+` can be violated.*/g)]).toEqual([
    1,
    ["`silent` can be violated without any fault"],
  ]);
  expect(cli(["locate", "m.des", "--only", "worn", "--only", "silent"], { cwd }).stdout).toMatch(
    /`worn` can be violated\n\nNo sequence/,
  );
});
