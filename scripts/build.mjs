// Compiles the grammar, and bundles the package into dist/.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { grammar, grammars } from "ohm-js";
import { build } from "tsdown";
import { buildPlayground } from "./build-playground.mjs";
import { licencesOf } from "./licences.mjs";

/** Commands start sooner when these load from the bundle than file by file. */
const BUNDLED = [
  "ohm-js",
  "commander",
  "@commander-js/extra-typings",
  "picocolors",
  "fastest-levenshtein",
  "tinyqueue",
];

const BUNDLERS = ["vite", "rollup", "esbuild", "webpack"];

// This is for the types. Its bundle is replaced below.
execFileSync(process.execPath, [
  "node_modules/@ohm-js/cli/index.js",
  "generateBundles",
  "--esm",
  "--withTypes",
  "grammar/des.ohm",
]);
/** A recipe as a string of JSON, without its source or its parent. That loads faster than Ohm's own bundles. */
function recipeOf(one) {
  const isLeftOut = (key) => key === "source" || key === "sourceInterval";
  const json = JSON.stringify(JSON.parse(one.toRecipe("null")), (key, value) =>
    isLeftOut(key) ? undefined : value,
  );
  return `JSON.parse(${JSON.stringify(json)})`;
}
// Item 3 of a recipe is the parent grammar, which the two must share.
const { Ltl, Des } = grammars(readFileSync("grammar/des.ohm", "utf8"));
writeFileSync(
  "grammar/des.ohm-bundle.js",
  `import { makeRecipe } from "ohm-js";
const Ltl = makeRecipe(${recipeOf(Ltl)});
export default { Ltl, Des: makeRecipe(${recipeOf(Des)}.with(3, Ltl)) };
`,
);
// Few models are in CIF, so its grammar stays a string until one is.
const cif = grammar(readFileSync("grammar/cif.ohm", "utf8"));
writeFileSync(
  "grammar/cif.ohm-bundle.js",
  `import { makeRecipe } from "ohm-js";\nexport default () => makeRecipe(${recipeOf(cif)});\n`,
);
writeFileSync(
  "grammar/cif.ohm-bundle.d.ts",
  'export default function makeGrammar(): import("ohm-js").Grammar;\n',
);

const common = { config: false, fixedExtension: false, deps: { onlyBundle: BUNDLED }, logLevel: "error" };
await build({
  ...common,
  entry: {
    index: "src/index.ts",
    browser: "src/browser.ts",
    xstate: "src/integrations/xstate/from-machine.ts",
    netlist: "src/netlist.ts",
    learn: "src/learn.ts",
    graphology: "src/integrations/graphology.ts",
    ...Object.fromEntries(BUNDLERS.map((name) => [name, `src/integrations/bundlers/${name}.ts`])),
  },
  dts: true,
});
// `require` of an ES module gives its namespace, but a CommonJS configuration expects the plugin itself.
for (const name of BUNDLERS) {
  writeFileSync(
    `dist/${name}.cjs`,
    `const plugin = require("./${name}.js").default;
module.exports = (options) => plugin(options);
module.exports.default = plugin;
`,
  );
  writeFileSync(
    `dist/${name}.d.cts`,
    `import type * as entry from "./${name}.js" with { "resolution-mode": "import" };
declare const plugin: typeof entry.default & { default: typeof entry.default };
declare namespace plugin {
  type PluginOptions = entry.PluginOptions;
}
export = plugin;
`,
  );
}
// The command is bundled apart, since commander would bring Node's `require` into the code that browsers share.
await build({
  ...common,
  entry: "src/bin.ts",
  dts: false,
  clean: false,
  minify: true,
  outputOptions: {
    chunkFileNames: "cli/[name].js",
    // What every command needs is one file, which loads faster than many.
    codeSplitting: { groups: [{ name: "common", tags: ["$initial"], test: (id) => !id.endsWith("bin.ts") }] },
  },
});

// The command imports a user's module in a process or a thread of its own, which starts from these.
const HOSTS = [
  "modules/module-host",
  "modules/module-hooks",
  "learning/learning-host",
  "learning/typescript-hooks",
];
await build({
  ...common,
  entry: Object.fromEntries(HOSTS.map((path) => [basename(path), `src/cli/${path}.ts`])),
  outDir: "dist/cli",
  dts: false,
  clean: false,
  outputOptions: { chunkFileNames: "shared-[name].js" },
});

writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licencesOf(BUNDLED));
await buildPlayground();
