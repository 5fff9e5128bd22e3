// What all parts of the benchmark share: a scratch folder, timing, and the table of results.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { families, toDes } from "./families.mjs";

export const inProject = (path) => join(import.meta.dirname, "..", path);
export const folder = mkdtempSync(join(tmpdir(), "ltl-diagnoser-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

export function save(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}

export const saveModel = (family, size) => save(`${family}${size}.des`, toDes(families[family](size)));
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Runs Node several times, and gives the median time, the peak memory and the last output. */
export function timeNode(args, runs = 5) {
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, output } = spawnSync(
      process.execPath,
      ["-r", inProject("bench/peak-memory.cjs"), ...args],
      {
        cwd: folder,
        // Settings such as NODE_EXTRA_CA_CERTS would add their own cost to every start.
        env: {},
        encoding: "utf8",
        maxBuffer: 2 ** 30,
        stdio: ["ignore", "pipe", "pipe", "pipe"],
      },
    );
    if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")} failed:\n${output[2]}`);
    return { seconds: (performance.now() - start) / 1000, megabytes: output[3] / 1024, stdout: output[1] };
  });
  return {
    seconds: median(results.map(({ seconds }) => seconds)),
    megabytes: Math.max(...results.map(({ megabytes }) => megabytes)),
    stdout: results.at(-1).stdout,
  };
}

export const timeCommand = (args, runs) => timeNode([inProject("dist/bin.js"), ...args], runs);
export const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;

/** Prints a result. A missed target fails the benchmark. */
export function report(what, figure, target, isMet) {
  console.log(
    `  ${what.padEnd(30)} ${figure.padEnd(58)} ${target ? `${isMet ? "met" : "MISSED"}: ${target}` : ""}`.trimEnd(),
  );
  if (target && !isMet) process.exitCode = 1;
}
