import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { check, loadModel, parseModel } from "../../src/index.ts";
import { Monitor } from "../../diagnosability/following/monitor.ts";
import { simulate } from "../../src/simulate.ts";
import { unseal } from "../../src/model.ts";
import { casesWithTruth } from "../support/cases.ts";
import { explore } from "../support/graphs.ts";
import { HOSTILE_MODEL } from "../support/hostile.ts";
import { analyse, cli, folderWith, loadDiagnoser, ROOT, startCli, TANK } from "../support/product.ts";
import { showing } from "../support/random.ts";

const objectsIn = (stdout) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

test("it prints changes and a summary, and exits 1 after an alarm", () => {
  const cwd = folderWith({ "m.des": TANK, "log.csv": "time,event\n8:00,full\n8:01,low\n" });
  expect(cli(["run", "m.des", "log.csv"], { cwd })).toMatchObject({
    status: 1,
    stdout:
      "line 2, 8:00: leaks is suspect after full\nline 3, 8:01: leaks is fault after low\n\nAfter 2 symbols:\n  leaks  fault\n",
  });
  expect(cli(["run", "m.des", "-"], { cwd, input: "full\n" }).status).toBe(0);
  expect(cli(["run", "m.des", "-"], { cwd, input: "full\nlo\n" })).toMatchObject({
    status: 2,
    stdout: "line 1: leaks is suspect after full\n",
  });
  expect(objectsIn(cli(["run", "m.des", "-", "--json"], { cwd, input: "low" }).stdout)).toEqual([
    { type: "change", line: 1, symbol: "low", spec: "leaks", status: "unexplained", expected: ["full"] },
    { type: "summary", symbols: 1, skipped: 0, alarm: true, statuses: { leaks: "unexplained" } },
  ]);
});

test.each([
  ["full\n", "low\n"],
  ['time,event\r\n1,"full"\r\n', '2,"low"\r\n'],
  ['{"e":"full"}\n', '{"e":"low"}\n'],
])("it answers as each line of %j arrives", async (first, second) => {
  const { child, until } = startCli(["run", "m.des", "-"], { cwd: folderWith({ "m.des": TANK }) });
  child.stdin.write(first);
  await until("suspect");
  child.stdin.write(second);
  await until("fault");
});

test("it says so when a pipe's lines leave the column open, and prints no status meanwhile", async () => {
  const { child } = startCli(["run", "m.des", "-"], { cwd: folderWith({ "m.des": TANK }) });
  let printed = "";
  child.stdout.on("data", (chunk) => (printed += chunk));
  child.stdin.write("n,what,other\n1,boot,low\n");
  expect(String((await once(child.stderr, "data"))[0])).toContain("the answers wait for more");
  child.stdin.end("2,full,x\n");
  expect([(await once(child, "close"))[0], printed]).toEqual([2, ""]);
});

test("an empty log earns a warning, and one that is not understood has status 2", () => {
  const cwd = folderWith({ "m.des": TANK });
  const run = (input) => cli(["run", "m.des", "-", "--skip-unknown"], { cwd, input });
  for (const input of ["", "\n# note\n", "time,event\n"])
    expect(run(input)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("warning: <stdin> is empty"),
    });
  for (const input of ["boot\n", "time,event\n1,boot\n", '{"e":"boot"}\n'])
    expect(run(input)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no line that was understood"),
    });
});

test("an explanation of several logs names the file of each line", () => {
  const cwd = folderWith({ "m.des": TANK, "old.log": "full\nfull\n", "new.log": "full\nlow\n" });
  const explain = (...flags) =>
    cli(["run", "m.des", "old.log", "new.log", "--explain", ...flags], { cwd }).stdout;
  expect(explain()).toMatch(/happened between line 2 of old.log and line 1 of new.log/);
  expect(
    objectsIn(explain("--json")).find(({ type }) => type === "explanation").diagnoses[0].occurrences,
  ).toMatchObject([{ fromFile: "old.log", fromLine: 2, toFile: "new.log", toLine: 1 }]);
});

test("several files are one log, each in its own layout, and gzip is unpacked", () => {
  const cwd = folderWith({
    "m.des": TANK,
    more: "spec calm : G !low",
    "old.gz": gzipSync("time,event\n8:00,full"),
    monday: "8:01 tank: full\n",
    "new.txt": "low\n",
    "cut.gz": gzipSync("full\n".repeat(1000)).subarray(0, -12),
  });
  const run = (...rest) => cli(["run", "m.des", ...rest], { cwd, input: gzipSync("low\n") });
  expect(run("old.gz", "monday", "new.txt").stdout).toBe(
    "old.gz:\nline 2, 8:00: leaks is suspect after full\nnew.txt:\nline 1: leaks is fault after low\n\nAfter 3 symbols:\n  leaks  fault\n",
  );
  expect(objectsIn(run("more", "old.gz", "-", "--json", "--alarms").stdout)).toMatchObject([
    { file: "<stdin>", line: 1, spec: "leaks", status: "fault" },
    { file: "<stdin>", line: 1, spec: "calm", status: "fault" },
    { type: "summary", symbols: 2 },
  ]);
  expect(run("cut.gz")).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot unpack cut.gz") });
  expect(run("gone.log", "new.txt")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot read gone.log"),
  });
});

test("--alarms prints nothing else", () => {
  const cwd = folderWith({ "m.des": TANK });
  const run = (input) => cli(["run", "m.des", "-", "--alarms"], { cwd, input });
  expect(run("full\nfull\n")).toMatchObject({ status: 0, stdout: "" });
  expect(run("full\nlow\n")).toMatchObject({ status: 1, stdout: "line 2: leaks is fault after low\n" });
});

test("a closed pipe ends it quietly", async () => {
  const { child, until } = startCli(["run", "m.des", "-"], { cwd: folderWith({ "m.des": TANK }) });
  let errors = "";
  child.stderr.on("data", (chunk) => (errors += chunk));
  child.stdin.write("full\n");
  await until("suspect");
  child.stdout.destroy();
  child.stdin.write("low\n");
  expect([(await once(child, "close"))[0], errors]).toEqual([1, ""]);
});

test("it gives the statuses of the generated module, and expects the symbols that the definitions allow", () => {
  let unexplained = 0;
  for (const { random, model, truths, input } of casesWithTruth(150)) {
    if (!truths[0].truth.hasAdmissibleRun) continue;
    const { createDiagnoser, observations, specs } = loadDiagnoser(model.text);
    const symbols = random.list(8, 8, () => random.pick(["a", "a", "b", "c"]));
    for (const memory of [undefined, { symbols: 2, afterAlarm: 2 }]) {
      const diagnoser = createDiagnoser();
      const changes = [];
      const monitor = new Monitor(analyse(parseModel(model.text)), (change) => changes.push(change), memory);
      showing(`${input}\n# ${symbols}`, () => {
        symbols.forEach((symbol, i) => {
          diagnoser.observe(symbol);
          monitor.symbol(observations.indexOf(symbol), i + 1, undefined);
          expect(Object.values(monitor.summary(0).statuses)).toEqual(specs.map(diagnoser.status));
        });
        for (const { name, truth } of truths) {
          const { line, expected } = changes.find((change) => change.spec === name && change.expected) ?? {};
          if (!expected) continue;
          unexplained++;
          expect(expected).toEqual(
            observations.filter(
              (next) => truth.statuses([...symbols.slice(0, line - 1), next]).at(-1) !== "unexplained",
            ),
          );
        }
      });
    }
  }
  expect(unexplained).toBeGreaterThan(50);
});

test("simulated logs are explained, healthy ones raise no alarm, and violations end in one", () => {
  for (const { model, truths, input } of casesWithTruth(150)) {
    for (const { name, truth } of truths.filter(({ truth }) => truth.hasAdmissibleRun)) {
      const statuses = (options) =>
        truth.statuses([
          ...simulate(unseal(parseModel(model.text)), { seed: 3, steps: 12, runs: 1, ...options }),
        ]);
      showing(`${input}\n# ${name}`, () => {
        expect(statuses({})).not.toContain("unexplained");
        if (!truth.isAlwaysViolated) expect(statuses({ healthy: true, only: [name] })).not.toContain("fault");
        const { verdict, violable } = truth.answer();
        if (verdict !== "diagnosable" || !violable) return;
        const violated = statuses({ violate: name });
        expect(violated.indexOf("fault")).toBe(violated.length - 1);
      });
    }
  }
});

test("covering runs take every reachable transition", () => {
  for (const { model, input } of casesWithTruth(150)) {
    if (model.assumptions.length > 0) continue;
    const move = (from, event, to) => (from.P === to.P ? `${event}` : `${from.P} ${event} ${to.P}`);
    const { nodes } = explore(model.initial, JSON.stringify, (state) =>
      model.steps(state).map((step) => [step.state, move(state, step.event, step.state)]),
    );
    const taken = new Set();
    let state;
    for (const line of simulate(unseal(parseModel(model.text)), { seed: 1, cover: true, verbose: true })) {
      const [, event, P = state?.P] = /^# \d+ {2}(\w+|\(no event\))(?:.*P=(\w+))?/.exec(line) ?? [];
      if (!event) continue;
      if (event !== "start") taken.add(move(state, event === "(no event)" ? null : event, { P }));
      state = { P };
    }
    showing(input, () =>
      expect(taken).toEqual(new Set(nodes.flatMap(({ edges }) => edges.map(({ label }) => label)))),
    );
  }
});

// The plant of the dosing example is code, which docs/learning.md learns.
const isModel = (file) => file.endsWith(".des") && !file.startsWith("dosing");

test.each(readdirSync(join(ROOT, "examples"), { recursive: true }).filter(isModel))(
  "simulate piped into run raises the alarms of %s in time",
  async (file) => {
    const path = join(ROOT, "examples", file);
    for (const { name, delay, violable } of check(await loadModel(path)).specs) {
      if (!delay || !violable) continue;
      const input = cli(["simulate", path, "--violate", name, "--runs", "5", "--verbose"]).stdout;
      const alarms = objectsIn(cli(["run", path, "-", "--only", name, "--json"], { input }).stdout).filter(
        ({ status }) => status === "fault",
      );
      expect(alarms).toHaveLength(5);
      for (const { line } of alarms) {
        const before = input.split("\n").slice(0, line);
        const since = before.slice(before.lastIndexOf("# ^ the failure is now inevitable"));
        expect(since[0]).toContain("inevitable");
        if (delay.steps !== "unbounded")
          expect(since.filter((text) => /^# \d/.test(text)).length).toBeLessThanOrEqual(delay.steps);
      }
    }
  },
);

test("a seed fixes a log, odd symbols survive the pipe, and an impossible request is refused", () => {
  const cwd = folderWith({ "m.des": HOSTILE_MODEL });
  const log = (seed) => cli(["simulate", "m.des", "--healthy", "--seed", seed], { cwd }).stdout;
  expect([log("1") === log("1"), log("1") === log("2")]).toEqual([true, false]);
  expect(
    objectsIn(cli(["run", "m.des", "-", "--json"], { cwd, input: log("1") }).stdout).at(-1),
  ).toMatchObject({ symbols: 30, alarm: false });
  expect(cli(["simulate", "m.des", "--ltl", "x=true", "--violate", "x"], { cwd })).toMatchObject({
    status: 1,
    stderr: "`x` can never be violated\n",
  });
});
