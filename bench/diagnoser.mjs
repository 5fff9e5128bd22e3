// The cost of `observe` in both forms, and of loading a large table.
import { match } from "node:assert/strict";
import { statSync } from "node:fs";
import { join } from "node:path";
import { folder, inProject, report, saveModel, timeCommand, timeNode } from "./measure.mjs";

function measureModule(model, maxTableStates) {
  timeCommand(["generate", model, "-o", "diagnoser.mjs", "--max-table-states", maxTableStates], 1);
  // A young generation that is never collected during a pass shows every allocation.
  const flags = ["--expose-gc", "--min-semi-space-size=256", "--max-semi-space-size=256"];
  const result = JSON.parse(
    timeNode([...flags, inProject("bench/observe.mjs"), "diagnoser.mjs", ..."aababbbab"], 1).stdout,
  );
  match(result.status, /normal|suspect/);
  return { ...result, kilobytes: statSync(join(folder, "diagnoser.mjs")).size / 1000 };
}

export function diagnoser() {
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
