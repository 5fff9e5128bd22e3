// Hooks of Node's loader, which compile an adapter with its own project's TypeScript where nothing else can.
import { existsSync, readFileSync } from "node:fs";
import { createRequire, type LoadHook, type ResolveHook } from "node:module";
import type TypeScript from "typescript";

let compiler: typeof TypeScript | undefined;

export function initialize(adapter: string): void {
  try {
    compiler = createRequire(adapter)("typescript") as typeof TypeScript;
  } catch {
    // Node may be able to strip the types itself, and says so if it is not.
  }
}

/** TypeScript files name each other with `.js`, or with no ending. */
export const resolve: ResolveHook = (specifier, context, next) => {
  const { parentURL = "" } = context;
  if (!specifier.startsWith(".") || !/\.m?ts$/.test(parentURL)) return next(specifier, context);
  const written = [specifier, specifier.replace(/\.(m?)js$/, ".$1ts"), `${specifier}.ts`].find((one) =>
    existsSync(new URL(one, parentURL)),
  );
  return next(written ?? specifier, context);
};

export const load: LoadHook = (url, context, next) => {
  if (typeof compiler?.transpileModule !== "function" || !/^file:.*\.m?ts$/.test(url))
    return next(url, context);
  const compilerOptions = { module: compiler.ModuleKind.ESNext, target: compiler.ScriptTarget.ES2022 };
  const { outputText } = compiler.transpileModule(readFileSync(new URL(url), "utf8"), { compilerOptions });
  return { format: "module", source: outputText, shortCircuit: true };
};
