// Circuits: a multiplier with long logs, and the published cases where they are beside the project.
import { equal, ok } from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { diagnoseNetlist } from "../dist/netlist.js";
import { logOf, multiplier, toBench } from "./circuits.mjs";
import { cost, inProject, report, save, timeCommand } from "./measure.mjs";
import { picker } from "./mistakes.mjs";

const PUBLISHED = inProject("../shared/netlists");

function tableOf(text, rows) {
  const names = ["INPUT", "OUTPUT"].flatMap((kind) =>
    Array.from(text.matchAll(new RegExp(`^${kind}\\((.*?)\\)`, "gm")), ([, name]) => name),
  );
  return [names, ...rows.map((row) => [...row.replace(" ", "")])].join("\n");
}

async function published() {
  const cases = readFileSync(`${PUBLISHED}/cases.jsonl`, "utf8").trim().split("\n").map(JSON.parse);
  const textOf = (netlist) => readFileSync(`${PUBLISHED}/${netlist}`, "utf8");
  const text = textOf("c6288.bench");
  const singles = cases.filter(({ netlist }) => netlist === "c6288.bench");
  const logs = singles.map(({ rows }) => tableOf(text, rows));
  const start = performance.now();
  for (const [i, log] of logs.entries())
    equal((await diagnoseNetlist(text, log)).diagnoses.length, singles[i].diagnoses.length);
  const seconds = (performance.now() - start) / 1000;
  report("c6288, 32 cases by the library", `${seconds.toFixed(3)} s`, "0.1 s", seconds < 0.1);

  // The case with the last output wrong, and two more.
  const [row] = singles[31].rows;
  for (const places of [[5], [20], [5, 20]]) {
    const flipped = [...row].map((bit, at) => (places.includes(at - 33) ? 1 - bit : bit)).join("");
    const result = timeCommand(
      ["netlist", `${PUBLISHED}/c6288.bench`, save("log.csv", tableOf(text, [flipped])), "--json"],
      1,
    );
    const { diagnoses } = JSON.parse(result.stdout);
    const size = diagnoses[0].faults.length;
    report(
      `c6288, ${places.length + 1} outputs wrong`,
      `${cost(result)}, ${diagnoses.length} sets of ${size}`,
      size === 2 ? "10 s" : undefined,
      result.seconds < 10,
    );
  }

  const results = cases
    .filter(({ netlist }) => netlist !== "c6288.bench")
    .map(({ name, netlist, faults, rows, diagnoses }) => {
      const result = timeCommand(
        [
          "netlist",
          `${PUBLISHED}/${netlist}`,
          save("log.csv", tableOf(textOf(netlist), rows)),
          "--faults",
          faults,
          "--json",
        ],
        1,
      );
      equal(JSON.parse(result.stdout).diagnoses.length, diagnoses.length);
      return { name, ...result };
    });
  const slowest = results.reduce((a, b) => (b.seconds > a.seconds ? b : a));
  for (const result of new Set([results.find(({ name }) => name.includes("c5315.019")), slowest]))
    report(
      result.name,
      `${cost(result)}${result === slowest ? `, the slowest of ${results.length}` : ""}`,
      "5 s",
      result.seconds < 5,
    );
}

export async function netlists() {
  if (existsSync(PUBLISHED)) await published();
  else console.log("  The published netlists are not beside the project, and are left out.");
  for (const [accumulates, rows, faults, gates] of [
    [false, 10_000, "stuck", ["g700", "g1200"]],
    [false, 10_000, "stuck", ["g300", "g700", "g1200"]],
    [false, 10_000, "any", ["g700", "g1200"]],
    [true, 1000, "stuck", ["g700"]],
    [true, 1000, "stuck", ["g700", "g1200"]],
    [true, 1000, "any", ["g700"]],
  ]) {
    const [circuit, pick] = [multiplier(16, accumulates), picker(1)];
    const log = logOf(circuit, rows, pick, (name, value) =>
      gates.includes(name) ? (faults === "stuck" ? 1 : pick([0, 1, value, value])) : value,
    );
    const flags = ["--faults", faults, ...(faults === "stuck" ? ["--next"] : []), "--json"];
    const result = timeCommand(
      ["netlist", save("m.bench", toBench(circuit)), save("log.csv", log), ...flags],
      1,
    );
    const wanted = gates.map((name) => (faults === "stuck" ? `${name}/1` : name)).join();
    ok(JSON.parse(result.stdout).diagnoses.some((one) => one.faults.join() === wanted));
    report(
      `${accumulates ? "accumulator" : "multiplier"}, ${gates.length} ${faults}`,
      `${cost(result)}, ${circuit.gates.length} gates, ${rows} rows`,
    );
  }
}
