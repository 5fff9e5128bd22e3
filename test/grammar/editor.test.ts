import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tokensOf } from "../../src/playground/colours.ts";
import { HOSTILE_MODEL } from "../support/hostile.ts";
import { example, ROOT } from "../support/product.ts";

const require = createRequire(import.meta.url);
const { loadWASM, OnigScanner, OnigString } = require("vscode-oniguruma");
const { Registry } = require("vscode-textmate");
await loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
const grammar = await new Registry({
  onigLib: Promise.resolve({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  }),
  loadGrammar: async () => require("ltl-diagnoser/des.tmLanguage.json"),
}).loadGrammar("source.des");

/** The line with each highlighted part as `text/kind`. */
const highlighted = (line) =>
  grammar
    .tokenizeLine(line, null)
    .tokens.map(
      ({ startIndex, endIndex, scopes }) =>
        line.slice(startIndex, endIndex) + (scopes[1] ? `/${scopes[1].split(".")[0]}` : ""),
    )
    .join("");

test.each([
  [
    "spec Go : G(p1 U F[0..3] P.S) # why",
    "spec/storage Go/entity : G/keyword(p1 U/keyword F/keyword[0/constant../keyword3/constant] P.S) # why/comment",
  ],
  [
    '  state -> "a#b" : fault when true',
    '  state ->/keyword "/stringa#b/string"/string : fault when/keyword true/constant',
  ],
  ["assume at most 2 faults", "assume at most/keyword 2/constant faults/keyword"],
  ["  signal Feeder.out = at_end", "  signal/storage Feeder.out/entity =/keyword at_end"],
  ["sensor gauge reads Tank.in", "sensor/storage gauge/entity reads/keyword Tank.in"],
  ["signal -> b when !enabled(A.do)", "signal ->/keyword b when/keyword !/keywordenabled/support(A.do)"],
  ["assume fair Tür", "assume/keyword fair/keyword Tür"],
])("%s", (line, expected) => {
  expect(highlighted(line)).toBe(expected);
});

test.each(readdirSync(join(ROOT, "examples")).filter((file) => file.endsWith(".des")))(
  "every statement of %s is recognised",
  (file) => {
    for (const line of readFileSync(join(ROOT, "examples", file), "utf8").split("\n")) {
      expect(highlighted(line.trim())).toMatch(
        /^(\}?$|#.*\/comment$|[\w ]+\/(keyword|storage) |[^/]+(\/\w+[^/]*)* ->\/keyword)/,
      );
    }
  },
);

test("the playground colours each character as a TextMate editor does", () => {
  const text = [
    example("sorter"),
    example("steriliser"),
    example("lift"),
    HOSTILE_MODEL,
    'assume at most N faults # "😀\nprop 😀 = "open',
  ].join("\n");
  for (const line of text.split("\n")) {
    const [own, { tokens }] = [tokensOf(line), grammar.tokenizeLine(line, null)];
    expect(
      line.split("").map((_, at) => own.find(({ from, to }) => from <= at && at < to)?.scope),
      line,
    ).toEqual(line.split("").map((_, at) => tokens.find(({ endIndex }) => at < endIndex).scopes[1]));
  }
});
