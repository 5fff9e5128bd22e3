import { ModelError } from "../../automata/model/errors.ts";
import type { Model } from "../../automata/model/model.ts";
import { named } from "../../automata/model/names.ts";
import type { Source } from "../../automata/model/span.ts";
import { toSource } from "../../grammar/input/decode.ts";
import { readModel } from "../../grammar/read-model.ts";
import type { Design } from "./protocol.ts";

function partsOf(path: string): string[] {
  return path
    .split(/[/\\]/)
    .reduce<string[]>(
      (parts, part) => (part === ".." ? parts.slice(0, -1) : part === "." ? parts : [...parts, part]),
      [],
    );
}

/** Reads a model whose imports are among its own files. */
export function readDesign({ files, roots }: Design): Model {
  const sources = files.map(({ file, text }) => toSource(text, file));
  const open = (path: string, from: Source): Source => {
    const wanted = partsOf(`${from.file}/../${path}`).join("/");
    // The files have lost the folders above them, which a path may still name.
    const found =
      sources.find(({ file }) => file === wanted) ??
      sources.findLast(({ file }) => wanted.endsWith(`/${file}`));
    if (found) return found;
    throw new ModelError([
      {
        message: `the playground has no file ${named(path)}`,
        hint: "paste its text here, or start `ltl-diagnoser playground` with a model that imports it",
      },
    ]);
  };
  return readModel(sources.slice(0, roots), { open });
}
