// Bundles the playground for a browser, with its worker and the examples inside.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

export async function buildPlayground() {
  const packages = new Set();
  const bundle = async (name, define) => {
    const { outputFiles, metafile } = await build({
      entryPoints: [`src/playground/page/${name}.ts`],
      bundle: true,
      minify: true,
      target: "es2022",
      write: false,
      metafile: true,
      legalComments: "none",
      logLevel: "error",
      define,
    });
    for (const path of Object.keys(metafile.inputs))
      for (const [, found] of path.matchAll(/node_modules\/((?:@[^/]+\/)?[^/]+)/g)) packages.add(found);
    return outputFiles[0].text;
  };
  const examples = readdirSync("examples").filter((file) => file.endsWith(".des"));
  const script = await bundle("main", {
    WORKER_SOURCE: JSON.stringify(await bundle("worker")),
    EXAMPLES: JSON.stringify(
      Object.fromEntries(
        examples.map((file) => [file, readFileSync(`examples/${file}`, "utf8").replaceAll("\r\n", "\n")]),
      ),
    ),
  });
  mkdirSync("dist/playground", { recursive: true });
  writeFileSync(
    "dist/playground/playground.js",
    `// The licences of its parts are in playground-licenses.txt.\n${script}`,
  );
  writeFileSync(
    "dist/playground/playground-licenses.txt",
    `ltl-diagnoser\n\n${readFileSync("LICENSE", "utf8")}\n----\n\n${licencesOf([...packages].sort())}`,
  );
}
