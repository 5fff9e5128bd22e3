import { chmodSync, existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { check, explain, findSensors, parseModel } from "../../src/index.ts";
import { BIN, cli, folderWith, loadDiagnoser, TANK } from "../support/product.ts";

const env = { NODE_OPTIONS: "--max-old-space-size=900" };
const many = (count, make, separator = "\n") =>
  Array.from({ length: count }, (_, i) => make(i)).join(separator);

test.each([
  ["m.des", `${TANK}spec s : ${"(".repeat(100_000)}`, "brackets are open"],
  ["m.des", `${TANK}spec s : ${"!".repeat(100_000)}low`, "nested"],
  ["m.des", `${TANK}spec s : ${"low -> ".repeat(20_000)}low`, "nested"],
  ["m.des", `${TANK}spec s : ${"forall i in 1..1 : ".repeat(5000)}low`, "nested"],
  ["m.des", `${TANK}spec s : F[0..999999] low`, "at most 100,000"],
  ["m.des", `${TANK}var n : 0..99999999999 = 0`, "must lie within"],
  ["m.des", "for i in 1..9 {\n".repeat(100_000), "blocks are open"],
  ["m.des", `${TANK}${many(5000, (i) => `const c${i} = c${i + 1}`)}`, "nested"],
  ["m.des", `${TANK}${many(5000, (i) => `prop p${i} = p${i + 1}`)}\nprop p5000 = low`, "nested"],
  ["m.des", `${TANK}for i in 1..999 {\nfor j in 1..999 {\nobservable a[i][j]\n}\n}`, "more than 500,000"],
  ["m.des", `observable "${"a".repeat(20_000_000)}"`, "longer than"],
  ["m.des", "\n".repeat(500_000) + TANK, "more than 400,000 lines"],
  ["m.gen", `<Generator><T>${"1 a 1 ".repeat(500_000)}`, "more than 1,200,000 words"],
  ["m.des", 'import "m.des"', "in a circle"],
  ["m.gen", "<Generator>".repeat(100_000), "sections are open"],
  ["m.gen", `<Generator ${"a='b' ".repeat(100_000)}`, "expected a tag"],
  ["m.fsm", "99999999999999\ns 0 99999999999\n", "expected a transition"],
  ["m.dot", `digraph ${"{".repeat(100_000)}`, "nested too deeply"],
  ["m.dot", `digraph ${"{".repeat(40)}a ->`, "error"],
])("%s, case %#, is refused", (file, text, message) => {
  const { status, stderr } = cli(["check", file], { cwd: folderWith({ [file]: text }), env });
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("a file that is too large is refused unread", () => {
  const cwd = folderWith({ "m.des": "" });
  truncateSync(join(cwd, "m.des"), 2 ** 32);
  expect(cli(["check", "m.des"], { cwd, env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("larger than 32 MB"),
  });
});

test.each([
  ["&", (i) => `G(full -> !Y low | n != ${i})`],
  ["|", (i) => `F n == ${i + 1}`],
  ["U", () => "!low"],
  ["+", (i) => (i < 999 ? "n" : "n == 0")],
])("a formula of a thousand terms joined by %s is ordinary", (operator, term) => {
  const cwd = folderWith({
    "m.des": `${TANK}var n : 0..1 = 0\nspec long : ${many(1000, term, ` ${operator} `)}`,
  });
  expect(cli(["check", "m.des"], { cwd, env }).status).toBe(0);
});

test("a model of 100,000 lines is ordinary", () => {
  const steps = many(100_000, (i) => `  s${i} -> s${(i + 1) % 100_000} : a when n == 0`);
  const cwd = folderWith({
    "m.des": `observable a, b\nunobservable f\nvar n : 0..1 = 0\ncomponent P {\ninitial s0\n${steps}\ns9 -> x : f\nx -> x : b\n}\nfault F : f`,
  });
  expect(cli(["check", "m.des"], { cwd, env })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("100,001 states"),
  });
});

test.skipIf(!existsSync("/dev/full"))("a full disk is an error, and harms no output", () => {
  const cwd = folderWith({ "m.des": TANK, "d.ts": "old" });
  const shell = (script) => spawnSync("sh", ["-c", script, process.execPath, BIN], { cwd, encoding: "utf8" });
  expect(shell('"$0" "$1" check m.des > /dev/full')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the disk is full"),
  });
  // A limit on the size of files fails a write half-way, as a full disk does.
  expect(shell('trap "" XFSZ; ulimit -f 1; "$0" "$1" generate m.des -o d.ts')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot write d.ts"),
  });
  expect([readdirSync(cwd), readFileSync(join(cwd, "d.ts"), "utf8")]).toEqual([["d.ts", "m.des"], "old"]);
});

test("a read-only output is left alone", () => {
  const cwd = folderWith({ "m.des": TANK, "d.ts": "old" });
  chmodSync(join(cwd, "d.ts"), 0o444);
  expect(cli(["generate", "m.des", "-o", "d.ts"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("permission is denied"),
  });
  expect(readFileSync(join(cwd, "d.ts"), "utf8")).toBe("old");
});

test.each([
  ["check", "--html"],
  ["convert", "--format", "des", "-o"],
  ["draw", "--format", "dot", "-o"],
])("%s does not write over an imported file", (command, ...flags) => {
  const cwd = folderWith({ "a.des": 'import "b.des"', "b.des": TANK });
  expect(cli([command, "a.des", ...flags, "b.des"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("one of the inputs"),
  });
});

test.each(["__proto__", "constructor", "toString"])("%s is an ordinary name", (name) => {
  const text = TANK.replaceAll("low", name).replaceAll("empty", name).replace("leaks", name);
  const own = (record) => Object.getOwnPropertyDescriptor(record, name).value;
  const model = parseModel(`${text}sensor ${name} : leak`);
  expect([own(check(model).mask), own(explain(model, ["full", name]).statuses)]).toEqual([name, "fault"]);
  expect(own(findSensors(model, { maxDelay: 0 }).solutions[0].delays).steps).toBe(0);
  const diagnoser = loadDiagnoser(text).createDiagnoser();
  for (const symbol of ["full", name]) diagnoser.observe(symbol);
  expect(diagnoser.status(name)).toBe("fault");
  const cwd = folderWith({ "m.des": `${TANK}const ${name} = 1\nvar n : 0..${name} = ${name}` });
  expect(
    JSON.parse(cli(["info", "m.des", "--set", `${name}=4`, "--json"], { cwd }).stdout).variables[0].initial,
  ).toBe(4);
});
