import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { families, toDes } from "../../bench/families.mjs";
import { parseModel } from "../../src/index.ts";
import { checkByRoute, ROOT } from "../support/product.ts";

const CONFORMANCE = join(ROOT, "../shared/conformance.mjs");

test.skipIf(!existsSync(CONFORMANCE)).each(["twin", "observer"])(
  "the conformance cases pass by the %s route",
  async (route) => {
    const { caseChecks, sharedCases } = await import(CONFORMANCE);
    const api = { parseModel, check: (model) => checkByRoute(model, route) };
    for (const [name, run] of caseChecks(api, "verdicts", sharedCases()))
      await expect(run(), name).resolves.toBeDefined();
  },
);

test.each([
  ["line", 4],
  ["cells", 3],
  ["tangle", 16],
  ["knot", 16],
  ["window", 10],
  ["arbiter", 4],
])("both routes agree on %s %i", (family, size) => {
  const model = parseModel(toDes(families[family](size)));
  const { specs } = checkByRoute(model, "twin");
  expect(specs[0].verdict).toBe("diagnosable");
  expect(checkByRoute(model, "observer").specs).toEqual(specs);
});
