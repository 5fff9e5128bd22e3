// The twin plant of a benchmark model in Promela, and Spin's search of it.
import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventsOf } from "./families.mjs";

/** A component with more transitions on one event than this gets a table for it, outside the state vector. */
const MOST_INLINE = 16;

export const hasSpin = () =>
  ["spin -V", "cc --version"].every((command) => spawnSync(command, { shell: true }).status === 0);

/**
 * Twin `f` may take the fault and twin `h` may not. Each step is one `d_step`, and there is no never claim.
 * These models are deterministic and have no hidden cycle, so any cycle after the fault is a counterexample.
 */
function toPromela(model) {
  const declarations = new Set();
  const parts = model.components.map(({ name, transitions }) => {
    const names = new Set(transitions.flatMap(([from, to]) => [from, to]));
    declarations.add(`${names.size > 255 ? "short" : "byte"} f${name}, h${name};`);
    return { name, transitions, states: new Map([...names].map((state, i) => [state, i])) };
  });
  const take = (twin, event) =>
    parts.flatMap(({ name, transitions, states }) => {
      const moves = transitions
        .filter((t) => t[2] === event)
        .map(([from, to]) => [states.get(from), states.get(to)]);
      const at = twin + name;
      if (moves.length === 0) return [];
      if (moves.length > MOST_INLINE) {
        const targets = new Map(moves);
        const table = Array.from(states.values(), (state) => (targets.get(state) ?? -1) + 1);
        declarations.add(`hidden short ${name}_${event}[${table.length}] = {${table.join(", ")}};`);
        return [[`${name}_${event}[${at}] > 0`, `${at} = ${name}_${event}[${at}] - 1`]];
      }
      const target = moves
        .slice(1)
        .reduce((rest, [from, to]) => `(${at} == ${from} -> ${to} : ${rest})`, moves[0][1]);
      return [[`(${moves.map(([from]) => `${at} == ${from}`).join(" || ")})`, `${at} = ${target}`]];
    });
  const step = (moves) =>
    `  :: d_step { ${moves.map(([guard]) => guard).join(" && ")} -> ${moves.map(([, update]) => update).join("; ")} }`;
  const steps = eventsOf(model)
    .filter((event) => event !== model.fault)
    .flatMap((event) =>
      model.observable.includes(event)
        ? [step([...take("f", event), ...take("h", event)])]
        : [step(take("f", event)), step(take("h", event))],
    );
  const fault = step(take("f", model.fault));
  return [
    ...declarations,
    "active proctype twins() {",
    "  do",
    ...steps,
    `${fault}; break`,
    "  od;",
    "accept:",
    "  do",
    ...steps,
    fault,
    "  od",
    "}",
    "",
  ].join("\n");
}

/** The time is that of the search alone, as the verifier reports it. */
export function runSpin(model, cwd) {
  writeFileSync(join(cwd, "twins.pml"), toPromela(model));
  execFileSync("spin", ["-a", "twins.pml"], { cwd });
  execFileSync(
    "cc",
    ["-O2", "-w", "-DNOFAIR", "-DNOSTUTTER", "-DNOBOUNDCHECK", "-DMEMLIM=16000", "-o", "pan", "pan.c"],
    { cwd },
  );
  const output = execFileSync("./pan", ["-a", "-E", "-n", "-m20000000", "-w26"], { cwd, encoding: "utf8" });
  if (/too small|not completed|out of memory/i.test(output))
    throw new Error(`Spin did not finish:\n${output}`);
  const figure = (pattern) => Number(pattern.exec(output)[1]);
  return {
    diagnosable: figure(/errors: (\d+)/) === 0,
    states: figure(/(\S+) states, stored/),
    seconds: figure(/elapsed time (\S+)/),
  };
}
