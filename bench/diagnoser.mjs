// The cost of `observe` in both forms, of `read`, and of loading a large table.
import { equal, match } from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, inProject, median, report, saveModel, timeCommand, timeNode } from "./measure.mjs";

// A young generation that is never collected during a pass shows every allocation.
const FLAGS = ["--expose-gc", "--min-semi-space-size=256", "--max-semi-space-size=256"];

function measureModule(model, maxTableStates) {
  timeCommand(["generate", model, "-o", "diagnoser.mjs", "--max-table-states", maxTableStates], 1);
  const result = JSON.parse(
    timeNode([...FLAGS, inProject("bench/observe.mjs"), "diagnoser.mjs", ..."aababbbab"], 1).stdout,
  );
  match(result.status, /normal|suspect/);
  return { ...result, kilobytes: statSync(join(folder, "diagnoser.mjs")).size / 1000 };
}

/** A counter that runs through 4,096 combinations of its signals, and can skip one. */
const COUNTER = `unobservable skip
var n : 0..4095 = 0
component Counter {
  initial on
  on -> on do n := (n + 1) % 4096
  on -> on : skip do n := (n + 2) % 4096
}
${Array.from({ length: 16 }, (_, i) => `signal bit_${i} = n % ${2 << (i % 12)} ${i < 12 ? ">=" : "<"} ${1 << (i % 12)}`).join("\n")}
fault skips : skip`;

function measureRead() {
  writeFileSync(join(folder, "counter.des"), COUNTER);
  timeCommand(["generate", "counter.des", "-o", "counter.mjs"], 1);
  const { same, changed, status } = JSON.parse(
    timeNode([...FLAGS, inProject("bench/read.mjs"), "counter.mjs"], 1).stdout,
  );
  equal(status, "normal");
  report("read of 16 signals, no change", `${same.ns.toFixed(0)} ns`, "100 ns", same.ns < 100);
  report("read of 16 signals, a change", `${changed.ns.toFixed(0)} ns`);
  const bytes = Math.max(same.bytes, changed.bytes);
  report("allocation, read", `${bytes.toFixed(2)} bytes a call`, "none", bytes < 0.1);
}

function measureC() {
  if (spawnSync("cc", ["--version"]).error) return console.log("  There is no cc, so C is left out.");
  const options = { cwd: folder, encoding: "utf8" };
  for (const [form, size] of [
    ["table", 4],
    ["table", 12],
    ["set", 40],
  ]) {
    timeCommand(["generate", saveModel("window", size), "-o", "diagnoser.c"], 1);
    execFileSync("cc", ["-O2", "-I.", inProject("bench/step.c"), "diagnoser.c", "-o", "step"], options);
    const runs = Array.from({ length: 5 }, () => execFileSync("./step", options).split(" ").map(Number));
    const [ns, ram, tables] = runs[0].map((_, column) => median(runs.map((run) => run[column])));
    report(
      `C, ${form} of window ${size}`,
      `${ns.toFixed(1)} ns, ${ram} bytes of RAM, ${tables} of tables`,
      form === "table" ? "5 ns" : undefined,
      ns < 5,
    );
  }
}

export function diagnoser() {
  measureC();
  measureRead();
  const table = measureModule(saveModel("window", 4), "100");
  const ratio = table.observeNs / table.bareNs;
  const figure = `${table.observeNs.toFixed(1)} ns: ${ratio.toFixed(2)} times a Map look-up and an array step`;
  report("observe, table", figure, "2 times", ratio <= 2);
  const set = measureModule(saveModel("window", 40), "0");
  report("observe, set of window 40", `${set.observeNs.toFixed(0)} ns`);
  for (const [form, { bytes }] of Object.entries({ table, set })) {
    report(`allocation, ${form}`, `${bytes.toFixed(2)} bytes a symbol`, "none", bytes < 0.1);
  }
  const large = measureModule(saveModel("window", 17), "1000000");
  report(
    "table of window 17",
    `${large.kilobytes.toFixed(0)} kB of source, loads in ${large.loadMs.toFixed(0)} ms`,
  );
}
