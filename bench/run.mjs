// Measures the built package, and checks its answers. usage: npm run bench [-- PART...]
import { cpus } from "node:os";
import { automata } from "./automata.mjs";
import { blame } from "./blame.mjs";
import { growth, large, spin, start } from "./check.mjs";
import { designs } from "./designs.mjs";
import { diagnoser } from "./diagnoser.mjs";
import { engines, frontier, symbolic } from "./engines.mjs";
import { experiments } from "./experiments.mjs";
import { learning } from "./learning.mjs";
import { logs } from "./logs.mjs";
import { netlists } from "./netlists.mjs";
import { observers } from "./observers.mjs";
import { explain, formats, sensors } from "./questions.mjs";

const parts = {
  spin,
  large,
  start,
  growth,
  engines,
  symbolic,
  designs,
  observers,
  experiments,
  automata,
  diagnoser,
  logs,
  formats,
  sensors,
  explain,
  blame,
  netlists,
  learning,
  frontier,
};
// The frontier takes minutes, and runs only on request.
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts).slice(0, -1);
if (!chosen.every((name) => Object.hasOwn(parts, name))) {
  console.error(`The parts are ${Object.keys(parts).join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen) {
  console.log(name);
  await parts[name]();
}
