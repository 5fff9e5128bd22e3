import { createUnplugin, type UnpluginInstance } from "unplugin";
import { LimitError, ModelError } from "../../automata/errors.ts";
import type { ModelOptions } from "../../grammar/read-model.ts";
import { generateAll, NotDiagnosableError, type GenerateOptions } from "../generate.ts";
import { readModelFiles } from "../load-model.ts";
import { showStory, showWarnings } from "../text/show-report.ts";
import { writeFiles } from "../write-files.ts";

/** The options of `loadModel` and `generate`, for every model in a build. */
export interface PluginOptions extends Omit<GenerateOptions, "language">, ModelOptions {
  /**
   * The ending of the file of types that is kept beside each model, or false for none. TypeScript finds the default,
   * `.des.d.ts`, under `moduleResolution: "bundler"`, and `.d.des.ts` under `allowArbitraryExtensions`.
   */
  declarations?: ".des.d.ts" | ".d.des.ts" | false;
}

function describeFailure(error: unknown): string {
  if (error instanceof ModelError || error instanceof LimitError) return error.message;
  if (!(error instanceof NotDiagnosableError)) throw error;
  const { report } = error;
  return report.specs
    .flatMap((spec) => (spec.passed ? [] : showStory(spec, report, { colour: false })))
    .join("\n")
    .trim();
}

export const plugin: UnpluginInstance<PluginOptions | undefined, false> = createUnplugin((options = {}) => ({
  name: "ltl-diagnoser",
  load: {
    filter: { id: /\.des$/ },
    handler(id): { code: string; map: null } {
      const { declarations = ".des.d.ts" } = options;
      try {
        const model = readModelFiles([id], options, (path) => this.addWatchFile(path));
        const { report, sources } = generateAll(model, ["js", "dts"], options);
        for (const warning of showWarnings(report.warnings)) this.warn(warning);
        if (declarations) writeFiles([{ path: id.replace(/\.des$/, declarations), text: sources[1] }]);
        return { code: sources[0], map: null };
      } catch (error) {
        // Bundlers print an error's stack, and this one's is of no use to the author of a model.
        const message = describeFailure(error);
        this.error({ message, id, stack: "" });
        return { code: `throw new Error(${JSON.stringify(message)});`, map: null };
      }
    },
  },
}));
