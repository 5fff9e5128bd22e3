// Colours a line by the grammar that editors get, which has no rule that spans lines.
import grammar from "../../grammar/editor/des.tmLanguage.json" with { type: "json" };

interface Rule {
  readonly name?: string;
  readonly match?: string;
  readonly captures?: Readonly<Record<string, { readonly name: string } | undefined>>;
}

export interface Token {
  readonly from: number;
  readonly to: number;
  /** Such as `keyword.control.des`. */
  readonly scope: string;
}

/** In place of the one rule that has a beginning and an end. */
const QUOTED = String.raw`"(?:\\.|[^"])*"?`;
const RULES = (grammar.patterns as readonly Rule[]).map((rule) => ({
  ...rule,
  pattern: new RegExp(rule.match ?? QUOTED, "duy"),
}));

export function tokensOf(line: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < line.length;) {
    const start = at;
    for (const { name, captures, pattern } of RULES) {
      pattern.lastIndex = start;
      const places = pattern.exec(line)?.indices;
      if (!places) continue;
      places.forEach((place, group) => {
        const scope = group === 0 ? name : captures?.[group]?.name;
        if (scope && place) tokens.push({ from: place[0], to: place[1], scope });
      });
      at = pattern.lastIndex;
      break;
    }
    if (at <= start) at = start + String.fromCodePoint(line.codePointAt(start) ?? 0).length;
  }
  return tokens;
}
