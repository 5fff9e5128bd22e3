// `sensors` and `run --explain` on large models, and the loading of a large imported file.
import { deepEqual, equal, ok } from "node:assert/strict";
import { existsSync } from "node:fs";
import { range } from "./families.mjs";
import { cost, inProject, report, save, timeCommand } from "./measure.mjs";

/**
 * A part passes ten stations, and at each takes one of two hidden routes of two steps, which are the 40 candidates.
 * A scratch on the second route shows only if one of that station's four steps is seen. A counter pads the plant.
 */
const STATIONS = `observable next
unobservable scratch
var laps : 0..166 = 0
component Part {
  initial at[0]
  for i in 0..9 {
    at[i] -> good[i] : step[i][0]
    good[i] -> done[i] : step[i][1]
    at[i] -> risky[i] : step[i][2]
    risky[i] -> hurt[i] : scratch
    hurt[i] -> out[i] : step[i][3]
    done[i], out[i] -> at[(i + 1) % 10] : next do laps := (laps + 1) % 167
  }
}
for i in 0..9 {
  for j in 0..3 {
    unobservable step[i][j]
    sensor s[i][j] cost 1 + (7 * i + 3 * j) % 11 : step[i][j]
  }
}
fault scratched : scratch
`;

export function sensors() {
  const model = save("stations.des", STATIONS);
  const result = timeCommand(["sensors", model, "--limit", "1", "--json"], 3);
  const { solutions, checks, candidates } = JSON.parse(result.stdout);
  const cheapest = range(10).reduce(
    (sum, i) => sum + Math.min(...range(4).map((j) => 1 + ((7 * i + 3 * j) % 11))),
    0,
  );
  equal(solutions[0].cost, cheapest);
  const { states } = JSON.parse(timeCommand(["info", model, "--json"], 1).stdout).model;
  report(
    `${candidates.length} candidates, ${states.toLocaleString("en-US")} states`,
    `${cost(result)}, ${checks} checks`,
    "10 s",
    result.seconds < 10,
  );
}

/** A ring of 1,000 states. Each fault jumps ahead unseen. The fewer the symbols, the more states fit a log. */
function ring(symbols) {
  let seed = 1;
  const random = (count) => (seed = (seed * 48271) % 2147483647) % count;
  const steps = range(1000).map((i) => [
    ...[1, 2].map((ahead) => [(i + ahead) % 1000, `e${random(symbols)}`]),
    ...(i % 50 === 0 ? [[random(1000), `f${i / 50}`]] : []),
    ...(i % 5 === 1 ? [[random(1000), "slip"]] : []),
  ]);
  const text = [
    `observable ${range(symbols).map((i) => `e${i}`)}\nunobservable slip`,
    ...range(20).map((i) => `unobservable f${i}\nfault F${i} : f${i}`),
    "component Ring {\ninitial s0",
    ...steps.flatMap((moves, from) => moves.map(([to, event]) => `s${from} -> s${to} : ${event}`)),
    "}",
  ];
  const [log, faults] = [[], new Set()];
  for (let state = 0; log.length < 100_000;) {
    const [to, event] = steps[state][random(steps[state].length)];
    // Faults are rare, so that most specifications are followed through most of the log.
    if (event.startsWith("f") && random(200) > 0) continue;
    state = to;
    if (event.startsWith("e")) log.push(event);
    else faults.add(event.toUpperCase());
  }
  return { model: save("ring.des", text.join("\n")), log: save("ring.log", log.join("\n")), faults };
}

export function explain() {
  for (const symbols of [4, 2]) {
    const { model, log, faults } = ring(symbols);
    const result = timeCommand(["run", model, log, "--explain", "--json"], 1);
    const { diagnoses } = JSON.parse(result.stdout.trimEnd().split("\n").at(-1));
    ok(diagnoses.some((diagnosis) => diagnosis.faults.every((fault) => faults.has(fault))));
    report(
      `100,000 lines of ${symbols} symbols`,
      `${cost(result)}, ${faults.size} faults in it`,
      // With two symbols, hundreds of states fit the log at any time, and no set of them comes twice.
      symbols > 2 ? "10 s" : undefined,
      result.seconds < 10,
    );
  }
}

export function formats() {
  const path = inProject("../shared/formats/gen/core__noblo_g1.gen");
  if (!existsSync(path)) return report("a large .gen file", "skipped: ../shared/formats is not there");
  const result = timeCommand(["info", path, "--json"]);
  const [{ states, transitions }] = JSON.parse(result.stdout).components;
  deepEqual([states, transitions], [2756, 7133]);
  report("info on 314 kB of .gen", cost(result), "0.5 s", result.seconds < 0.5);
}
