// How often `locate` has a planted mistake among its first three lines, and how long it takes.
import { equal } from "node:assert/strict";
import { readFileSync } from "node:fs";
import { plantGraph } from "../dist/graphology.js";
import { LimitError, locate, ModelError, parseModel } from "../dist/index.js";
import { cost, inProject, report, save, timeCommand } from "./measure.mjs";
import { picker, plantMistake } from "./mistakes.mjs";

const EXAMPLES = [
  "heating",
  "level-crossing",
  "lift",
  "line",
  "pump-valve",
  "retransmission",
  "sorter",
  "steriliser",
];
const MISTAKES_EACH = 25;
const MOST_TRIES = 1500;
const exampleText = (name) => readFileSync(inProject(`examples/${name}.des`), "utf8");

function simulated(text, steps) {
  const flags = ["--runs", "10", "--steps", `${steps}`, "--fault-rate", `${2 / steps}`, "--seed", "1"];
  return timeCommand(["simulate", save("true.des", text), ...flags], 1).stdout.split("# reset\n");
}

function observationOf(line) {
  const words = line.split(" ");
  const values = words.filter((word) => word.includes("=")).map((word) => word.split("="));
  const signals = Object.fromEntries(
    values.map(([name, value]) => [name, /^(true|false|-?\d+)$/.test(value) ? JSON.parse(value) : value]),
  );
  return { ...(!words[0].includes("=") && { symbol: words[0] }), signals };
}

/** `ranked` gives the lines that `locate` blames, in order, or undefined if the mistake does not show. */
function measure(what, target, prepare) {
  const byKind = new Map();
  EXAMPLES.forEach((name, seed) => {
    const [text, pick] = [exampleText(name), picker(seed + Number(process.env.FIRST_SEED ?? 0))];
    const ranked = prepare(text, pick);
    const seen = new Set([text]);
    for (let tries = 0, shown = 0; tries < MOST_TRIES && shown < MISTAKES_EACH; tries++) {
      const mistake = plantMistake(text, pick);
      if (seen.size === seen.add(mistake.text).size) continue;
      let lines;
      try {
        lines = ranked(mistake.text);
      } catch (error) {
        if (error instanceof LimitError) lines = [];
        else if (!(error instanceof ModelError)) throw error;
      }
      if (!lines) continue;
      shown++;
      const rank = [...new Set(lines)].indexOf(mistake.line);
      byKind.set(mistake.kind, [...(byKind.get(mistake.kind) ?? []), rank]);
    }
  });
  const share = (ranks, most) => ranks.filter((rank) => rank >= 0 && rank < most).length / ranks.length;
  const show = (ranks) =>
    `${(100 * share(ranks, 3)).toFixed(0)}% of ${ranks.length} in the first three, ${(100 * share(ranks, 1)).toFixed(0)}% first`;
  const all = [...byKind.values()].flat();
  report(what, show(all), target && `${100 * target}%`, share(all, 3) >= target);
  for (const [kind, ranks] of [...byKind].sort()) report(`  a wrong ${kind}`, show(ranks));
}

function byLogs(text) {
  const logs = simulated(text, 200).map((log) => log.split("\n").filter(Boolean).map(observationOf));
  return (wrong) => {
    const model = parseModel(wrong);
    let found = locate(model, { logs, only: [], maxChanges: 1 });
    if (found.corrections.length === 0 && found.edits?.length === 0)
      found = locate(model, { logs, only: [], timeout: 30 });
    // Where no component has an event any more, `locate` says just that.
    if (!found.unexplained || found.missing) return undefined;
    const changes = [...found.corrections.flatMap((one) => one.changes), ...(found.furthest ?? [])];
    // A gap takes a place in the ranking, and is never the wrong line.
    return [...found.edits, ...changes].map(({ position }) => position?.line ?? {});
  };
}

/** The requirement is that two components are never in some two states together, which holds of the example. */
function byViolation(text, pick) {
  const pairsIn = (model) => {
    const pairs = new Set();
    plantGraph(parseModel(model), { maxStates: 200_000 }).forEachNode((_, { state }) => {
      const atoms = Object.entries(state).flatMap(([name, value]) =>
        typeof value === "string" && /^[A-Z]\w*$/.test(name) ? `${name}.${value}` : [],
      );
      atoms.forEach((atom, i) => atoms.slice(i).forEach((other) => pairs.add(`${atom} & ${other}`)));
    });
    return pairs;
  };
  const known = pairsIn(text);
  const isReached = (atom) => known.has(`${atom} & ${atom}`);
  return (wrong) => {
    const added = [...pairsIn(wrong)].filter(
      (pair) => !known.has(pair) && pair.split(" & ").every(isReached),
    );
    if (added.length === 0) return undefined;
    const [{ ranking }] = locate(parseModel(`${wrong}\nspec apart : G !(${pick(added)})`), {
      only: ["apart"],
    }).specs;
    return ranking?.lines.map(({ position }) => position.line);
  };
}

export function blame() {
  const sorter = exampleText("sorter");
  const logs = simulated(sorter, 1400).map((log, i) =>
    save(`sorter-${i}.log`, log.split("\n").slice(0, 1000).join("\n")),
  );
  for (const [right, wrong] of [
    ["s5 -> carrying", "s5 -> s6"],
    ["retracting -> at_home", "retracting -> at_end"],
    ["at_home -> home", "at_home -> at_end"],
    ["pushing -> s7", "pushing -> s8"],
  ]) {
    const result = timeCommand(
      ["locate", save("wrong.des", sorter.replace(right, wrong)), ...logs, "--json"],
      3,
    );
    equal(JSON.parse(result.stdout).edits[0].text.slice(0, right.length), right);
    report(`sorter, ${wrong}`, cost(result), "10 s", result.seconds < 10);
  }
  measure("unexplained logs", 0.8, byLogs);
  measure("violated requirements", undefined, byViolation);
}
