import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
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

/** Each adds the texts of its warnings to a list. */
const BUNDLERS = {
  rollup: async (cwd, options?, warnings = []) => {
    // Rollup has no root but the working directory.
    const models = Object.entries(options?.models ?? {}).map(([path, own]) => [
      relative("", join(cwd, path)),
      own,
    ]);
    const plugins = [forRollup(options && { ...options, models: Object.fromEntries(models) })];
    const onwarn = ({ message }) => warnings.push(message);
    await (
      await rollup({ input: join(cwd, "main.js"), plugins, onwarn })
    ).write({ file: join(cwd, "out.js") });
  },
  esbuild: async (cwd, options?, warnings = []) => {
    const result = await esbuild.build({
      absWorkingDir: cwd,
      entryPoints: ["main.js"],
      bundle: true,
      outfile: "out.js",
      logLevel: "silent",
      plugins: [forEsbuild(options)],
    });
    warnings.push(...result.warnings.map(({ text }) => text));
  },
  vite: (cwd, options?, warnings = []) =>
    vite.build({
      root: cwd,
      customLogger: { ...vite.createLogger("silent"), warn: (text) => warnings.push(text) },
      logLevel: "warn",
      plugins: [forVite(options)],
      build: { outDir: ".", lib: { entry: "main.js", formats: ["cjs"], fileName: () => "out.js" } },
    }),
  webpack: (cwd, options?, warnings = []) =>
    new Promise((resolve, reject) =>
      webpack(
        {
          mode: "none",
          context: cwd,
          entry: "./main.js",
          output: { path: cwd, filename: "out.js" },
          plugins: [forWebpack(options)],
        },
        (error, stats) =>
          error || stats.hasErrors()
            ? reject(error ?? new Error(stats.toString("errors-only")))
            : resolve(warnings.push(...stats.compilation.warnings.map(({ message }) => message))),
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

  const twoModels = () =>
    folderWith({
      "main.js": `${MAIN}\nimport { specs } from "./other.des";\nconsole.log(specs.join());`,
      "m.des": TANK,
      "other.des": `${TANK.replace("leaks", "drips").replace("-> empty : full", "-> dripping : full")}spec calm : G true`,
    });

  test("each model can have options of its own", async () => {
    const cwd = twoModels();
    const other = { allow: ["drips"], only: ["drips"], declarations: false };
    await bundle(cwd, { maxDelay: 0, models: { "./other.des": other, "m.des": { maxDelay: 9 } } });
    expect(execFileSync(process.execPath, ["out.js"], { cwd, encoding: "utf8" })).toBe("fault\ndrips\n");
    expect(["m", "other"].map((name) => existsSync(join(cwd, `${name}.des.d.ts`)))).toEqual([true, false]);
  });

  test.each([
    [{ models: { "ohter.des": {} } }, /there is no model[^]*did you mean[^]*other\.des/],
    [{ models: { "other.des": { allow: ["drps"] } } }, "did you mean `drips`"],
    [{ allow: ["drips"] }, /no specification `drips`[^]*goes in `models`/],
  ])("%j names what is not there", async (options, message) => {
    await expect(bundle(twoModels(), options)).rejects.toThrow(message);
  });

  test("warnings reach the bundler, and `onWarning`", async () => {
    const [shown, given] = [[], []];
    await bundle(twoModels(), { allowUndiagnosable: true, onWarning: (one) => given.push(one) }, shown);
    expect(shown.filter((text) => text.includes("calm"))).toHaveLength(1);
    expect(given.map(({ message }) => message)).toEqual([expect.stringContaining("calm")]);
  });
});

test.each(Object.keys(BUNDLERS))("`require` gives the plugin for %s", (name) => {
  const plugin = createRequire(import.meta.url)(`ltl-diagnoser/${name}`);
  for (const made of [plugin(), plugin.default({})]) expect(made.apply ?? made.name).toBeTruthy();
  expect(() => plugin({ maxdelay: 1 }).apply({ options: {} })).toThrow("did you mean");
});

test("each bundler's types take the plugin", () => {
  const cwd = folderWith({
    "config.mts": `import type * as esbuild from "esbuild";
      import type * as rollup from "rollup";
      import type * as vite from "vite";
      import type webpack from "webpack";
      ${Object.keys(BUNDLERS)
        .map((name) => `import ${name}Plugin from ${JSON.stringify(join(ROOT, `dist/${name}.js`))};`)
        .join("\n")}
      export const all: [esbuild.Plugin, rollup.Plugin, vite.Plugin, webpack.WebpackPluginInstance] =
        [esbuildPlugin(), rollupPlugin(), vitePlugin({ models: { "m.des": { only: ["a"] } } }), webpackPlugin()];`,
  });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--module", "nodenext", "config.mts"];
  expect(tool("typescript/bin/tsc", flags, cwd)).toMatchObject({ status: 0, stdout: "" });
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
  const types = readFileSync(join(root, "cistern.des.d.ts"), "utf8");
  const config = {
    root,
    logLevel: "silent",
    build: { outDir: folderWith() },
    preview: { host: "127.0.0.1", port: 0 },
  };
  await vite.build(config);
  expect(readFileSync(join(root, "cistern.des.d.ts"), "utf8")).toBe(types);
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
  [{ models: { "m.des": { alow: [] } } }, "did you mean `allow`"],
  [{ models: { "m.des": ["leaks"] } }, "must be an object"],
  [{ models: { maxDelay: 3 } }, "its own options"],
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
