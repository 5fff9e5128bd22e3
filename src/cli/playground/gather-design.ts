import { dirname, relative, resolve, sep } from "node:path";
import { LimitError, ModelError } from "../../../automata/model/errors.ts";
import { escapeUnprintable } from "../../../automata/model/names.ts";
import { readSource } from "../../files/read-files.ts";
import { readModelFiles } from "../../load-model.ts";
import type { Design } from "../../playground/protocol.ts";
import { isModule } from "../modules/import-model.ts";

/** Some files with those that they import, named from the folder that holds them all. */
export function gatherDesign(paths: readonly string[]): Design | undefined {
  if (paths.length === 0) return undefined;
  const module = paths.find(isModule);
  if (module)
    throw new ModelError([
      {
        message: "the playground cannot run a module",
        hint: `make a .des file of it with \`ltl-diagnoser convert ${escapeUnprintable(module)} -o model.des\``,
      },
    ]);
  const texts = new Map(paths.map((path) => [resolve(path), readSource(path).text]));
  const roots = texts.size;
  try {
    readModelFiles(paths, {}, (path) => {
      if (!texts.has(resolve(path))) texts.set(resolve(path), readSource(path).text);
    });
  } catch (error) {
    // Errors in the model are for the page to show.
    if (!(error instanceof ModelError || error instanceof LimitError)) throw error;
  }
  const all = [...texts.keys()];
  let folder = dirname(all[0]);
  while (dirname(folder) !== folder && all.some((path) => relative(folder, path).startsWith(`..${sep}`)))
    folder = dirname(folder);
  return {
    files: Array.from(texts, ([path, text]) => ({ file: relative(folder, path).replaceAll(sep, "/"), text })),
    roots,
  };
}
