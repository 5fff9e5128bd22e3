import Papa from "papaparse";

export const DELIMITERS = ["\t", ";", ",", "|"] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** A quoted cell with the padding around it, which the parser would take for part of an unquoted one. */
const PADDED_CELL = new Map(
  DELIMITERS.map((delimiter) => [
    delimiter,
    new RegExp(`(?<=^|[${delimiter}])[ \\xa0]*("[^"]*(?:""[^"]*)*"?)`, "g"),
  ]),
);

/** The cells of a row, or undefined if a quoted one goes on in the next line. */
export function cellsOf(text: string, delimiter: Delimiter): string[] | undefined {
  if (!text.includes('"')) return text.split(delimiter);
  const unpadded = text.replace(PADDED_CELL.get(delimiter) ?? "", "$1").replace(/(?<=")[ \xa0]+$/, "");
  const { data, errors } = Papa.parse<string[]>(unpadded, { delimiter, newline: "\n" });
  return errors[0]?.code === "MissingQuotes" ? undefined : data[0];
}

const DEEPEST_FIELD = 4;

/** The plain values in a line of JSON by their dotted paths, or undefined if it is not an object. */
export function fieldsOf(text: string): Map<string, string> | undefined {
  const fields = new Map<string, string>();
  const collect = (object: object, prefix: string, depth: number): void => {
    for (const [key, value] of Object.entries(object) as [string, unknown][]) {
      if (typeof value === "string" || typeof value === "number" || typeof value === "boolean")
        fields.set(prefix + key, String(value));
      else if (value && depth < DEEPEST_FIELD) collect(value, `${prefix}${key}.`, depth + 1);
    }
  };
  if (!/^\s*\{/.test(text)) return undefined;
  try {
    collect(JSON.parse(text.trim()) as object, "", 1);
    return fields;
  } catch {
    return undefined;
  }
}
