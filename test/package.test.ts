// The package as a user gets it. Installing needs the registry, or npm's cache.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { folderWith, ROOT, TANK } from "./support/product.ts";

// The settings of the `npm test` that runs this must not reach the installs.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
const tool = (name) => join(ROOT, "node_modules/.bin", name);

/** Packing builds, so it is done in a copy, where it cannot disturb the other tests. */
function copyOfSource() {
  const copy = folderWith();
  cpSync(ROOT, copy, {
    recursive: true,
    filter: (path) => !/^(\.git|node_modules|dist|build)$|ohm-bundle/.test(relative(ROOT, path)),
  });
  return copy;
}

const USE = `import { check, loadModel, type Report } from "ltl-diagnoser";
import { plantGraph } from "ltl-diagnoser/graphology";
const model = await loadModel("m.des");
const report: Report = check(model);
export const answer: [boolean, number] = [report.diagnosable, plantGraph(model).order];
`;
/** None of the bundlers is installed, and the libraries' types are checked too. */
const configIn = (load) =>
  ["vite", "rollup", "esbuild", "webpack"]
    .map(
      (name) => `${load(name, `"ltl-diagnoser/${name}"`)};
${name}({ models: { "m.des": { maxDelay: 9 } } });
// @ts-expect-error
export const ${name}Mistake = () => ${name}({ maxdelay: 9 });`,
    )
    .join("\n");
const BUILD = `import { build } from ${JSON.stringify(pathToFileURL(join(ROOT, "node_modules/esbuild/lib/main.js")))};
import plugin from "ltl-diagnoser/esbuild";
import { answer } from "./use.js";
const { outputFiles } = await build({ entryPoints: ["m.des"], write: false, plugins: [plugin()] });
console.log(answer.join(), outputFiles[0].text.includes("createDiagnoser"));
`;

function expectToInstall(what) {
  const cwd = folderWith({
    "package.json": '{ "type": "module" }',
    "m.des": TANK,
    "use.ts": USE,
    "config.mts": configIn((name, path) => `import ${name} from ${path}`),
    "config.cts": configIn((name, path) => `import ${name} = require(${path})`),
    "build.js": BUILD,
    "adapter.js": `let on; export default { inputs: ["press"], reset: () => (on = false), step: () => String((on = !on)) };`,
    "circuit.js": `import { diagnoseNetlist } from "ltl-diagnoser/netlist";
      const { diagnoses } = await diagnoseNetlist("INPUT(a) OUTPUT(b, c) b = NOT(a) c = NOT(a)", "a,b,c\\n1,1,1", { faults: "any" });
      console.log(diagnoses[0].faults.join());`,
  });
  run(cwd, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", what);
  expect(run(cwd, "npx", "--no", "ltl-diagnoser", "check", "m.des")).toContain("leaks  diagnosable");
  expect(run(cwd, "npx", "--no", "ltl-diagnoser", "draw", "m.des", "--format=svg")).toContain("<svg");
  expect(run(cwd, "npx", "--no", "ltl-diagnoser", "learn", "adapter.js")).toContain("Learned 2 states");
  run(cwd, "npx", "--no", "ltl-diagnoser", "playground", "m.des", "--out", "site");
  expect(readFileSync(join(cwd, "site/playground-licenses.txt"), "utf8")).toContain("@codemirror/view");
  expect(existsSync(join(cwd, "node_modules/@codemirror"))).toBe(false);
  // It takes two faults, and so the solver.
  expect(run(cwd, process.execPath, "circuit.js")).toBe("b,c\n");
  run(cwd, tool("tsc"), "--strict", "--module", "nodenext", "use.ts", "config.mts", "config.cts");
  run(cwd, process.execPath, "config.cjs");
  expect(run(cwd, process.execPath, "build.js")).toBe("true,3 true\n");
  return join(cwd, "node_modules/ltl-diagnoser");
}

test("the tarball has only what users need, passes the package linters, and installs", () => {
  const copy = copyOfSource();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const tarball = join(copy, run(copy, "npm", "pack", "--silent").trim());
  run(copy, tool("publint"), "run", tarball, "--strict");
  run(copy, tool("attw"), tarball, "--profile", "esm-only");
  const installed = expectToInstall(tarball);
  expect(
    readdirSync(installed, { recursive: true }).filter((file) =>
      /(?<!\.d)\.ts$|^(test|bench|scripts)/.test(file),
    ),
  ).toEqual([]);
  expect(readFileSync(join(installed, "LICENSE"), "utf8")).toContain("MIT");
  expect(existsSync(join(installed, "../xstate"))).toBe(false);
});

test("it installs from a git URL", () => {
  const copy = copyOfSource();
  const git = (...args) =>
    run(
      copy,
      "git",
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.invalid",
      "-c",
      "commit.gpgsign=false",
      ...args,
    );
  git("init");
  git("add", ".");
  git("commit", "-m", "Copy the source");
  expectToInstall(`git+${pathToFileURL(copy)}`);
});

test("under the browser condition the library bundles and runs without Node", async () => {
  const contents = `import * as library from "ltl-diagnoser";
    const model = library.parseModel(${JSON.stringify(TANK)});
    report([Object.keys(library).includes("loadModel"), library.explain(model, ["full", "low"]).statuses.leaks, library.generate(model).length > 0].join());`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "browser",
    write: false,
    logLevel: "silent",
  });
  let answer;
  runInNewContext(outputFiles[0].text, { performance, report: (text) => (answer = text) });
  expect(answer).toBe("false,fault,true");
});
