import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, loadModel } from "../src/index.ts";
import { examplePath, ROOT } from "./support/product.ts";

/** For each specification, its delay in steps or its negative verdict. */
const ANSWERS = {
  "jiang-kumar-1": { often_p2: "not-prediagnosable", often_p1: 0 },
  "jiang-kumar-2": { often_p2: 0, always_p1: "not-diagnosable" },
  "level-crossing": { road_closed: "not-diagnosable" },
  "level-crossing-repaired": { road_closed: 3 },
  lift: { served_1: "unbounded", served_2: "unbounded", served_3: "unbounded" },
  line: { jams: 22 },
  "pump-valve": { stuck_closed: 5, stuck_open: "not-diagnosable", delivers: 5 },
  "pump-valve-sensors": { stuck_closed: 7, stuck_open: "not-diagnosable", delivers: 7 },
  retransmission: { gets_through: "not-prediagnosable" },
  "retransmission-repaired": { gets_through: 1 },
};

const names = readdirSync(join(ROOT, "examples")).flatMap((file) => /^(.*)\.des$/.exec(file)?.[1] ?? []);

test.each(names)("%s has the verdicts that it describes", async (name) => {
  const { specs, warnings } = check(await loadModel(examplePath(name)));
  expect(Object.fromEntries(specs.map((spec) => [spec.name, spec.delay?.steps ?? spec.verdict]))).toEqual(
    ANSWERS[name],
  );
  expect(warnings).toEqual([]);
});

test("the kettle's dead heater is found", () => {
  expect(
    execFileSync(process.execPath, ["examples/xstate-kettle.mjs"], { cwd: ROOT, encoding: "utf8" }),
  ).toBe("burns_out: diagnosable, within 4 steps\nkeeps_working: diagnosable, within 4 steps\n");
});
