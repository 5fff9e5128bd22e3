import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, generate, NotDiagnosableError, parseModel } from "../../src/index.ts";
import { cli, example, examplePath, folderWith, startCli, TANK } from "../support/product.ts";

test("generate --check writes nothing, and minds staleness but not CRLF", () => {
  const cwd = folderWith({ "m.des": TANK });
  const status = (...flags) => cli(["generate", "m.des", "-o", "d.js", ...flags], { cwd }).status;
  expect([status("--check"), existsSync(join(cwd, "d.js")), status(), status("--check")]).toEqual([
    1,
    false,
    0,
    0,
  ]);
  writeFileSync(join(cwd, "d.js"), readFileSync(join(cwd, "d.js"), "utf8").replaceAll("\n", "\r\n"));
  expect([status("--check"), status("--check", "--fault", "other=low")]).toEqual([0, 1]);
  rmSync(join(cwd, "d.d.ts"));
  expect(status("--check")).toBe(1);
});

test("--allow and --max-delay decide what passes", () => {
  const run = (...flags) => cli(["check", examplePath("pump-valve"), "--allow", "stuck_open", ...flags]);
  expect([run().status, run("--max-delay", "5").status, run("--allow", "stuck").status]).toEqual([0, 0, 2]);
  expect(run("--max-delay", "4")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/stuck_closed can take 5 steps[^]*\^ detected/),
  });

  const model = parseModel(example("pump-valve"));
  expect(check(model, { allow: ["stuck_open"] })).toMatchObject({ diagnosable: false, passed: true });
  expect(generate(model, { allow: ["stuck_open"], maxDelay: 5 })).toContain('"stuck_open": not diagnosable');
  expect(() => generate(model, { allowUndiagnosable: true, maxDelay: 4 })).toThrow(NotDiagnosableError);
});

test.each([
  [["check"], "leaks  diagnosable", "drips  diagnosable"],
  [["generate", "-o", "d.ts"], "wrote d.ts", "wrote d.ts"],
])("%j --watch survives a broken edit, a deletion and a save by renaming", async (args, first, last) => {
  const cwd = folderWith({ "m.des": TANK, "new.tmp": TANK.replace("leaks", "drips") });
  const { until } = startCli([...args, "m.des", "--watch"], { cwd });
  await until(first);
  writeFileSync(join(cwd, "m.des"), "component {");
  await until("m.des:1:");
  rmSync(join(cwd, "m.des"));
  await until("no such file");
  renameSync(join(cwd, "new.tmp"), join(cwd, "m.des"));
  await until(last);
});
