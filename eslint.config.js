import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

import imports from "./scripts/import-rules.mjs";

const LAYERS = ["automata/", "grammar/", "diagnosability/", "codegen/", "src/"];
const ENGINES = ["diagnosability/explicit/", "diagnosability/symbolic/", "diagnosability/guided/"];

/** Each folder of a list may import only from those before it. */
const inOrder = (...folders) =>
  folders.map((folder, index) => ({
    from: [folder],
    to: folders.slice(index + 1),
    why: `Imports point only to the left in: ${folders.join(" ")}`,
  }));
const inside = (parent, ...folders) => inOrder(...folders.map((folder) => `${parent}/${folder}/`));

const BANS = [
  ...inOrder(...LAYERS),
  ...inside("automata", "model", "graph", "ltl", "plant", "diagrams", "learning"),
  ...inside("grammar", "input", "parse", "templates", "resolve", "formats", "logs"),
  ...inside("src", "show", "playground", "integrations", "cli"),
  {
    from: ["diagnosability/", "codegen/"],
    to: ["grammar/"],
    why: "Answers and code do not depend on how a model was written.",
  },
  {
    from: ["codegen/"],
    to: ["diagnosability/"],
    but: ["diagnosability/machine.ts"],
    why: "Code is written from machines alone.",
  },
  ...ENGINES.map((engine) => ({
    from: LAYERS,
    to: [engine],
    except: [
      engine,
      "diagnosability/start-engine.ts",
      "diagnosability/locate/seeds.ts",
      "diagnosability/locate/symbolic-trials.ts",
      "src/show/drawings/products.ts",
    ],
    why: "Ask an engine through diagnosability/engine.ts.",
  })),
  {
    from: ["src/"],
    to: ["automata/plant/", "automata/graph/", "automata/diagrams/"],
    except: ["src/show/drawings/products.ts", "src/integrations/graphology.ts"],
    why: "Only what shows or exports a graph may reach into one.",
  },
];

export default defineConfig(
  { ignores: ["**/dist/", "build/", "**/*.ohm-bundle.*", "test/fixtures/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: LAYERS.map((layer) => `${layer}**/*.ts`),
    plugins: { imports },
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "imports/directions": ["error", ...BANS],
      "imports/no-circles": "error",
    },
  },
  {
    // Only src/ touches files or the process. Pages and drawings can also be made in a browser.
    files: [...LAYERS.slice(0, -1), "src/report/", "src/show/", "src/playground/"].map(
      (layer) => `${layer}**`,
    ),
    rules: {
      "no-restricted-globals": ["error", "process", "Buffer"],
      "no-restricted-imports": ["error", { paths: builtinModules, patterns: ["node:*"] }],
    },
  },
);
