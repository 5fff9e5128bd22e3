import { builtinModules } from "node:module";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** A folder may import only from those before it. Only the last may touch Node. */
const LAYERS = ["automata", "grammar", "diagnosability", "codegen", "src"];

/** What a folder must not know of, though it stands before it. */
const ALSO_BARRED = {
  diagnosability: ["**/grammar/**"],
  codegen: ["**/grammar/**", "**/diagnosability/*", "!**/diagnosability/machine.ts"],
};

const layering = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`${layer}/**`],
  rules: {
    "no-restricted-globals": ["error", "process", "Buffer"],
    "no-restricted-imports": [
      "error",
      {
        paths: builtinModules,
        patterns: [
          {
            group: [
              "node:*",
              ...LAYERS.slice(index + 1).map((later) => `**/${later}/**`),
              ...(ALSO_BARRED[layer] ?? []),
            ],
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ["**/dist/", "build/", "**/*.ohm-bundle.*", "test/fixtures/"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: LAYERS.map((layer) => `${layer}/**/*.ts`),
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layering,
);
