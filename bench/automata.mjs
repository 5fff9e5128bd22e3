// The sizes of the automata of published formulas, beside those of Spot and ltl3ba.
import { equal } from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { cost, inProject, report, save, timeCommand } from "./measure.mjs";

export function automata() {
  const path = inProject("../shared/ltl/formulas.tsv");
  if (!existsSync(path))
    return report("published formulas", "skipped: ../shared/ltl/formulas.tsv is not there");
  const rows = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));
  const result = timeCommand(
    ["ltl", "--file", save("formulas.ltl", rows.map((row) => row[3]).join("\n"))],
    3,
  );
  const sizes = result.stdout.match(/(?<=^States: )\d+/gm);
  equal(sizes.length, rows.length);
  const sum = (counts) => counts.reduce((total, count) => total + Number(count), 0);
  const [spot, ltl3ba] = [1, 2].map((column) => sum(rows.map((row) => row[column])));
  const figure = `${sum(sizes)} states (Spot ${spot}, ltl3ba ${ltl3ba}), ${cost(result)}`;
  report(
    `${rows.length} formulas`,
    figure,
    "fewer than ltl3ba in 10 s",
    sum(sizes) < ltl3ba && result.seconds < 10,
  );
}
