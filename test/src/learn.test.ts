import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, loadModel } from "../../src/index.ts";
import { HOSTILE } from "../support/hostile.ts";
import { cli, eventually, folderWith, ROOT, startCli } from "../support/product.ts";

/** A counter of three. `onThird` runs at each third `up`. */
const adapter = (onThird = "", inputs = ["up", "zero"]) => `let count;
export default {
  inputs: ${JSON.stringify(inputs)},
  reset() { count = 0; },
  step(input) {
    count = input === this.inputs[0] ? (count + 1) % 3 : -0;
    if (input !== this.inputs[0] || count !== 0) return "quiet";
    ${onThird};
    return "full";
  },
};`;

test.each(["m.dot", "m.des"])(
  "%s is called a guess, and opens with the specifications, even those on what was never seen",
  async (file) => {
    const cwd = folderWith({
      "a.mjs": adapter('console.log("noise")'),
      "s.des": "fault fills : output.full\nspec whole : G !output.burst",
    });
    const { status, stdout } = cli(["learn", "a.mjs", "s.des", "-o", file, "--json"], { cwd });
    expect([status, JSON.parse(stdout).stopped]).toEqual([0, "converged"]);
    expect(readFileSync(join(cwd, file), "utf8")).toMatch(
      /^(\/\/|#) This machine was learned by asking, and is a guess/,
    );
    const { specs } = JSON.parse(
      cli(["check", file, ...(file === "m.dot" ? ["s.des"] : []), "--json"], { cwd }).stdout,
    );
    expect(specs.map(({ name, violable }) => [name, violable])).toEqual([
      ["fills", true],
      ["whole", false],
    ]);
  },
);

test.each([...HOSTILE, "a/b", " a ", "tau"])("an input named %j is written as it is", async (name) => {
  const cwd = folderWith({ "a.mjs": adapter("", [name, "zero"]) });
  const { status, stdout } = cli(["learn", "a.mjs", "-o", "m.dot", "--test-symbols", "500"], { cwd });
  expect([status, stdout.includes("\x1b")]).toEqual([0, false]);
  const [file] = readdirSync(cwd).filter((one) => one.startsWith("m."));
  writeFileSync(join(cwd, "s.des"), `fault f : ${JSON.stringify(`input.${name}`)} & output.full`);
  const report = check(await loadModel([file, "s.des"].map((one) => join(cwd, one))));
  expect([report.model.states, report.specs[0].violable]).toEqual([3, true]);
});

test("an empty file of specifications earns no praise, and a padded line of DOT still names what was never seen", () => {
  const dot = '  // never seen: "output.y" \ndigraph { __start0 -> a; a -> a [label="i/x"] }';
  const cwd = folderWith({ "a.mjs": adapter(), "s.des": "", "m.dot": dot });
  expect(cli(["learn", "a.mjs", "s.des"], { cwd }).stdout).toMatch(
    /resets\.\nThe file of specifications has no `spec`.*\nThis machine/,
  );
  expect(cli(["check", "m.dot", "--ltl", "s=G !output.y"], { cwd }).stdout).toContain("never violated");
});

test("answers that are spelled otherwise are listed, and answers without end earn a warning", async () => {
  const counting = 'let n; export default { inputs: ["a"], reset() { n = 0; }, step: () => `at ${n++}` };';
  const cwd = folderWith({ "a.mjs": adapter(), "s.des": "spec s : G !output.FULL", "n.mjs": counting });
  expect(cli(["learn", "a.mjs", "s.des"], { cwd }).stdout).toMatch(
    /never showed `output.FULL`[^]*were\s+`quiet`\s+and\s+`full`/,
  );
  await startCli(["learn", "n.mjs"], { cwd }).until("over 200 different answers");
});

test("a promise without a deadline is only suspected, with its loop", () => {
  const cwd = folderWith({ "a.mjs": adapter(), "s.des": "spec fills : GF output.full" });
  const { status, stdout } = cli(["learn", "a.mjs", "s.des"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/`fills` is suspected[^]*loop 20 times:\n[^]*zero +-> quiet/);
});

test.each([
  ["throw new Error('jammed')", "step threw Error: jammed"],
  ["for (;;)", "no answer within 0.3 seconds"],
  ["return new Promise(() => {})", "no answer within 0.3 seconds"],
  ["process.exit(7)", "ended the program, with status 7"],
])("after `%s` the inputs are shown, and the machine is kept", (code, message) => {
  const cwd = folderWith({ "a.mjs": adapter(code) });
  const { status, stderr } = cli(["learn", "a.mjs", "-o", "m.des", "--step-timeout", "0.3"], { cwd });
  expect([status, cli(["info", "m.des"], { cwd }).status]).toEqual([2, 0]);
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/( +up.*\n){3} +hint/);
});

test.each(["", "for (;;)"])("Ctrl-C keeps the machine, also in %j", async (code) => {
  const cwd = folderWith({
    "a.mjs": `import { writeFileSync } from "node:fs";\n${adapter(`writeFileSync("started", ""); ${code}`)}`,
  });
  const { child, until } = startCli(["learn", "a.mjs", "-o", "m.dot", "--test-symbols", "1000000000"], {
    cwd,
  });
  await eventually(() => expect(existsSync(join(cwd, "started"))).toBe(true));
  child.kill("SIGINT");
  await until("wrote m.dot");
  await eventually(() => expect(child.exitCode).toBe(130));
  expect(readFileSync(join(cwd, "m.dot"), "utf8")).toMatch(/stopped\W+early/);
});

test.each([
  ["export const a = 1;", "the default export of a.mjs needs the functions"],
  ["export default {", "cannot import a.mjs: SyntaxError"],
])("the adapter %j is refused", (text, message) => {
  const { status, stderr } = cli(["learn", "a.mjs"], { cwd: folderWith({ "a.mjs": text }) });
  expect([status, /^ +at /m.test(stderr)]).toEqual([2, false]);
  expect(stderr).toContain(message);
});

test("the main entry point loads no learner and no solver", () => {
  const files = new Set(["index.js", "browser.js"].map((file) => join(ROOT, "dist", file)));
  const textOf = (file) => readFileSync(file, "utf8");
  for (const file of files)
    for (const [, path] of textOf(file).matchAll(/^import .*"(\..*)";$/gm)) files.add(join(file, "..", path));
  expect(files.size).toBeGreaterThan(2);
  expect(
    [...files].filter((file) =>
      /class (Learner|BlackBox)|(Learner|BlackBox) = class|cadical/.test(textOf(file)),
    ),
  ).toEqual([]);
});
