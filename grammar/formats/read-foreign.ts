import type { Finding } from "../../automata/model/errors.ts";
import type { Source } from "../../automata/model/span.ts";
import type { StatementSyntax } from "../parse/syntax.ts";
import type { Observed } from "../parse/written.ts";
import { readDot } from "./dot/read-dot.ts";
import { isSection, readSections } from "./faudes/faudes-tokens.ts";
import { readFailureMap } from "./faudes/read-failure-map.ts";
import { readGenerator } from "./faudes/read-gen.ts";
import { readFsm } from "./fsm/read-fsm.ts";
import { formatError, type ImportedAutomaton } from "./imported.ts";

export type Format = "des" | "gen" | "fsm" | "dot" | "cif";

export function formatOfName(file: string): Format | undefined {
  const ending = /\.(des|gen|fsm|dot|gv|cif)$/i.exec(file)?.[1].toLowerCase();
  return ending === "gv" ? "dot" : (ending as Format | undefined);
}

/** No other format starts with these words, or ends an import with `;`. */
function startsAsCif(text: string): boolean {
  const start = text.slice(0, 2 ** 14).replace(/\/\/.*|\/\*[^]*?(?:\*\/|$)/g, "");
  return /^\s*(?:(?:plant|requirement|supervisor|automaton|group|(?:un)?controllable|event|enum|alg|namespace)\s+[$\w]+[^\n]*[:;,]|import\s+"[^"\n]*\.cif"\s*[;,]|const\s+(?:int|bool)\b[^\n]*;)/.test(
    start,
  );
}

/** No statement of a model starts like this. */
export function isNetlist({ file, text }: Source): boolean {
  return /\.bench$/i.test(file) && /^[ \t]*(in|out)put[ \t]*\(/im.test(text);
}

/** The format of a file, by its ending or else by how it starts. */
export function formatOfSource({ file, text }: Source): Format {
  const byName = formatOfName(file);
  if (byName) return byName;
  if (startsAsCif(text)) return "cif";
  const start = /^[ \t]*(?!\/\/)[^\s%#].*/m.exec(text)?.[0].trim() ?? "";
  return start.startsWith("<")
    ? "gen"
    : /^\d+$/.test(start)
      ? "fsm"
      : /^((strict\s+)?digraph\b|\/\*)/i.test(start)
        ? "dot"
        : "des";
}

/** A word processor curls quotes. Those inside straight ones are part of a name. */
function withStraightQuotes(source: Source): Source {
  if (!/[“„‘]/.test(source.text)) return source;
  const text = source.text.replace(
    /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?<=^|[\s=>])(?:[“„]([^“”"\n]*)[“”]|‘([^’"\n]*)’)/g,
    (found, double?: string, single?: string) => {
      const inner = double ?? single;
      return inner === undefined ? found : `"${inner}"`;
    },
  );
  return { ...source, text };
}

/** What another tool's file holds: automata, or the faults of a failure map. */
export interface Foreign {
  readonly automata: readonly ImportedAutomaton[];
  readonly faults: readonly StatementSyntax[];
}

export function readForeign(written: Source, observe: Observed, notes: Finding[]): Foreign {
  const format = formatOfSource(written);
  if (format === "fsm") return { automata: readFsm(written), faults: [] };
  if (format === "dot") return { automata: [readDot(written, observe)], faults: [] };
  const source = withStraightQuotes(written);
  const items = readSections(source);
  const root = items.at(0);
  const isMap = isSection(root, "FailureTypes");
  const extra = items.slice(1).find((item) => isMap || isSection(item, "Generator", "FailureTypes"));
  if (extra)
    throw formatError(
      extra.span,
      "expected the end of the file",
      "save each generator or failure map in a file of its own",
    );
  if (isMap) return { automata: [], faults: readFailureMap(root, notes) };
  // Old files have their flags after the generator.
  if (isSection(root, "Generator", "cGenerator", "aGenerator"))
    return { automata: [readGenerator({ ...root, items })], faults: [] };
  throw formatError(
    root?.span ?? { source, start: 0, end: 0 },
    "expected `<Generator>` or `<FailureTypes>`",
    "only generators and failure maps of libFAUDES are read",
  );
}
