import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, parseModel } from "../src/index.ts";
import { example, ROOT } from "./support/product.ts";

/** For each specification, its delay in steps or its negative verdict. */
const ANSWERS = {
  "jiang-kumar-1": { often_p2: "not-prediagnosable", often_p1: 0 },
  "jiang-kumar-2": { often_p2: 0, always_p1: "not-diagnosable" },
  "pump-valve": { stuck_closed: 5, stuck_open: "not-diagnosable", delivers: 5 },
};

const names = readdirSync(join(ROOT, "examples")).flatMap((file) => /^(.*)\.des$/.exec(file)?.[1] ?? []);

test.each(names)("%s has the verdicts that it describes", (name) => {
  const { specs, warnings } = check(parseModel(example(name)));
  expect(Object.fromEntries(specs.map((spec) => [spec.name, spec.delay?.steps ?? spec.verdict]))).toEqual(
    ANSWERS[name],
  );
  expect(warnings).toEqual([]);
});
