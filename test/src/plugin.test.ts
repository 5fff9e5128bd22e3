import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as esbuild from "esbuild";
import forEsbuild from "ltl-diagnoser/esbuild";
import forRollup from "ltl-diagnoser/rollup";
import forVite from "ltl-diagnoser/vite";
import forWebpack from "ltl-diagnoser/webpack";
import { rollup } from "rollup";
import * as vite from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import { browserTest } from "../support/browser.ts";
import { eventually, folderWith, ROOT, TANK } from "../support/product.ts";

const MAIN = `import { createDiagnoser } from "./m.des";
const diagnoser = createDiagnoser();
diagnoser.observe("full");
diagnoser.observe("low");
console.log(diagnoser.status("leaks"));`;

const BUNDLERS = {
  rollup: async (cwd) =>
    (await rollup({ input: join(cwd, "main.js"), plugins: [forRollup()] })).write({
      file: join(cwd, "out.js"),
    }),
  esbuild: (cwd) =>
    esbuild.build({
      absWorkingDir: cwd,
      entryPoints: ["main.js"],
      bundle: true,
      outfile: "out.js",
      logLevel: "silent",
      plugins: [forEsbuild()],
    }),
  vite: (cwd) =>
    vite.build({
      root: cwd,
      logLevel: "silent",
      plugins: [forVite()],
      build: { outDir: ".", lib: { entry: "main.js", formats: ["cjs"], fileName: () => "out.js" } },
    }),
  webpack: (cwd) =>
    new Promise((resolve, reject) =>
      webpack(
        {
          mode: "none",
          context: cwd,
          entry: "./main.js",
          output: { path: cwd, filename: "out.js" },
          plugins: [forWebpack()],
        },
        (error, stats) =>
          error || stats.hasErrors() ? reject(error ?? new Error(stats.toString("errors-only"))) : resolve(),
      ),
    ),
};

const tool = (path, args, cwd) =>
  spawnSync(process.execPath, [join(ROOT, "node_modules", path), ...args], { cwd, encoding: "utf8" });

describe.each(Object.entries(BUNDLERS))("%s", (_, bundle) => {
  test("it builds a model, in any encoding", async () => {
    const cwd = folderWith({ "main.js": MAIN, "m.des": Buffer.from(`\ufeff${TANK}`, "utf16le") });
    await bundle(cwd);
    expect(execFileSync(process.execPath, ["out.js"], { cwd, encoding: "utf8" })).toBe("fault\n");
  });

  test.each([
    [TANK.replace(": low", ": lwo"), /m\.des:8:20: error[^]*did you mean `low`/],
    [
      TANK.replace("-> empty : full", "-> dripping : full"),
      /m\.des:10:7:\s+leaks is not\s+diagnosable[^]*observer sees/,
    ],
  ])("a bad model fails the build with its position", async (text, message) => {
    await expect(bundle(folderWith({ "main.js": MAIN, "m.des": text }))).rejects.toThrow(message);
  });
});

test("the import has the model's own types", async () => {
  const wrong =
    '\n// @ts-expect-error\ndiagnoser.observe("leak");\n// @ts-expect-error\ndiagnoser.status("leak");';
  const cwd = folderWith({ "main.js": MAIN, "main.ts": MAIN + wrong, "m.des": TANK });
  await BUNDLERS.esbuild(cwd);
  const flags = ["--strict", "--noEmit", "--moduleResolution", "bundler", "--module", "esnext", "main.ts"];
  expect(tool("typescript/bin/tsc", flags, cwd)).toMatchObject({ status: 0, stdout: "" });
});

test("a watching build recovers from a broken model", async () => {
  const cwd = folderWith({ "main.js": MAIN, "m.des": "broken" });
  const outputs = [];
  const record = {
    name: "record",
    setup: (build) => build.onEnd(({ outputFiles }) => void outputs.push(outputFiles?.[0]?.text ?? "failed")),
  };
  const context = await esbuild.context({
    absWorkingDir: cwd,
    entryPoints: ["main.js"],
    bundle: true,
    write: false,
    logLevel: "silent",
    plugins: [forEsbuild(), record],
  });
  onTestFinished(() => context.dispose());
  await context.watch();
  await eventually(() => expect(outputs.at(-1)).toBe("failed"));
  writeFileSync(join(cwd, "m.des"), TANK.replace("leaks", "drips"));
  await eventually(() => expect(outputs.at(-1)).toContain('"drips"'));
});

test("it works under Vitest", () => {
  const cwd = folderWith({
    "m.des": TANK,
    "vitest.config.mjs": `import plugin from ${JSON.stringify(join(ROOT, "dist/vite.js"))};\nexport default { plugins: [plugin()] };`,
    "m.test.js":
      'import { expect, test } from "vitest";\nimport { specs } from "./m.des";\ntest("specs", () => expect(specs).toEqual(["leaks"]));',
  });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  expect(tool("vitest/vitest.mjs", ["run"], cwd).status).toBe(0);
});

browserTest("the example application raises its alarm", async (open) => {
  const root = join(ROOT, "examples/vite-app");
  const types = readFileSync(join(root, "tank.des.d.ts"), "utf8");
  const config = {
    root,
    logLevel: "silent",
    build: { outDir: folderWith() },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await vite.build(config);
  expect(readFileSync(join(root, "tank.des.d.ts"), "utf8")).toBe(types);
  expect(tool("typescript/bin/tsc", [], root).stdout).toBe("");
  const server = await vite.preview(config);
  onTestFinished(() => server.close());
  const page = await open(server.resolvedUrls.local[0]);
  const statuses = [];
  for (const button of ["Fill", "Make it leak", "Drain", "Fill", "Drain", "Fill", "Repair it"]) {
    await page.getByRole("button", { name: button }).click();
    statuses.push(await page.locator("#status").innerText());
  }
  expect(statuses).toEqual([...Array(5).fill("suspect"), "fault", "normal"]);
});

test.each([
  [{ maxdelay: 1 }, "did you mean `maxDelay`"],
  [{ declarations: ".des" }, "declarations must be"],
])("the option %j is refused", (options, message) => {
  expect(() => forRollup(options)).toThrow(message);
});

test("Vite's server reloads the page once a missing import is there", async () => {
  const root = folderWith({ "m.des": 'import "tank.des"' });
  const server = await vite.createServer({
    root,
    logLevel: "silent",
    plugins: [forVite()],
    server: { middlewareMode: true, ws: false },
  });
  onTestFinished(() => server.close());
  const sent = [];
  server.ws.send = (message) => sent.push(message.type);
  await expect(server.transformRequest("/m.des")).rejects.toThrow("no such file");
  await eventually(() => {
    writeFileSync(join(root, "tank.des"), TANK);
    expect(sent).toContain("full-reload");
  });
  expect((await server.transformRequest("/m.des")).code).toContain("createDiagnoser");
});
