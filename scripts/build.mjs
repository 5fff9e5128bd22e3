// Compiles the grammar, and bundles the package into dist/.
import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { build } from "tsdown";

const ohm = createRequire(import.meta.url).resolve("@ohm-js/cli/index.js");
execFileSync(process.execPath, [ohm, "generateBundles", "--esm", "--withTypes", "grammar/*.ohm"]);

await build({
  config: false,
  entry: ["src/index.ts", "src/bin.ts"],
  fixedExtension: false,
  dts: true,
  logLevel: "error",
});
