import { expect, test } from "vitest";
import { LogReader } from "../../grammar/logs/log-reader.ts";
import { Vocabulary } from "../../grammar/logs/vocabulary.ts";
import { parseModel } from "../../src/index.ts";
import { unseal } from "../../src/model.ts";

const model = parseModel(`observable full, low, "café", "a, b", On, on, flow
observable door_a, door_b as door
unobservable leak
component P {\ninitial s\n}`);

function read(content, options = {}, chunkSize = Infinity) {
  const vocabulary = new Vocabulary(unseal(model));
  const seen = [];
  const reader = new LogReader(
    vocabulary,
    { file: "log", ...options },
    {
      symbol: (index, line, time) =>
        seen.push(`${line} ${vocabulary.symbols[index]}${time ? ` @${time}` : ""}`),
      reset: (line) => seen.push(`${line} reset`),
    },
  );
  const bytes = Buffer.from(content);
  for (let at = 0; at < bytes.length; at += chunkSize) reader.push(bytes.subarray(at, at + chunkSize));
  reader.push();
  return [...seen, ...(reader.skipped > 0 ? [`skipped ${reader.skipped}`] : [])].join("; ");
}

test.each([
  ["plain", "full\nlow", "1 full; 2 low"],
  ["empty", "", ""],
  [
    "padding, case, quotes, comments",
    '\ufeff FULL\u00a0\r\n\r\n# note\r\n"low"\r\n“a, b”\r\n\x1a',
    "1 full; 4 low; 5 a, b",
  ],
  ["old Mac line ends", "full\rlow\r", "1 full; 2 low"],
  ["a symbol with a comma", "a, b\nlow\n", "1 a, b; 2 low"],
  ["an event for its symbol", "door_a\ndoor\n", "1 door; 2 door"],
  ["a reset", "full\n# reset\nlow\n", "1 full; 2 reset; 3 low"],
  ["one column with a title and header", "Night shift\n\nEvent\nfull\n", "4 full"],
  ["UTF-16", Buffer.from("\ufeffcafé\r\nlow\r\n", "utf16le"), "1 café; 2 low"],
  ["UTF-16, big-endian, no mark", Buffer.from("café\nlow\n", "utf16le").swap16(), "1 café; 2 low"],
  ["Windows-1252", Buffer.from("low\ncafé\n", "latin1"), "1 low; 2 café"],
  ["a decomposed accent", "cafe\u0301\n", "1 café"],
  ["CSV", "time,event\n08:00,full\n08:01,low\n", "2 full @08:00; 3 low @08:01"],
  ["only a header", "time,event\n", ""],
  ["no header", "08:00,full\n08:01,low\n", "1 full @08:00; 2 low @08:01"],
  ["no header, and a constant column", "event,full\nevent,low\n", "1 full; 2 low"],
  ["TSV with date and time", "Date\tTime\tWhat\n1.2.2026\t8:00\tfull\n", "2 full @1.2.2026 8:00"],
  [
    "a spreadsheet",
    'sep=;\nTank log, night;;\n;;\nNr; Meldung ;Wert\n1; "Full" ;1,5\n;;\n2;"a, b";\n',
    "5 full; 7 a, b",
  ],
  ["a title without a header", "Tank log\n08:00,full\n", "2 full @08:00"],
  ["a line break in a cell", 'event,note\nfull,"two\nlow"\nlow,"a ""b"""\n', "2 full; 4 low"],
  ["a heading that is a symbol", "time,flow,event\n1,2.5,low\n", "2 low @1"],
  [
    "a remark like a heading",
    "Dec 21 02:10,low,first reading\nDec 21 02:11,full,ok\n",
    "1 low @Dec 21 02:10; 2 full @Dec 21 02:11",
  ],
  ["another remark like a heading", "pump,full,start time\npump,low,\n", "1 full; 2 low"],
  [
    "comments and resets in CSV",
    'n,event\n1,full\n# 2,low\n# it "was\n# Reset,\n3,full\n',
    "2 full; 5 reset; 6 full",
  ],
  ["a title of two cells", "Name,Tank A\nExport date,Monday\nn,event\n1,full\n", "4 full"],
  ["times that are no numbers", "time,what\nt0,full\n", "2 full @t0"],
  ["a stray symbol among remarks", "event,note\nfull,x\nfull,low\nlow,y\n", "2 full; 3 full; 4 low"],
  [
    "JSON Lines",
    '{"ts":5,"data":{"what":"full"}}\n\n{"ts":6,"data":{"what":"low"}}\n',
    "1 full @5; 3 low @6",
  ],
])("%s", (_, content, expected) => {
  for (const chunkSize of [Infinity, 7, 1]) expect(read(content, {}, chunkSize)).toBe(expected);
});

test("a column can be chosen, and unknown lines skipped", () => {
  expect(read("a,b,c\nfull,low,9\n", { column: "B", timeColumn: "c" })).toBe("2 low @9");
  expect(read("full,low\n", { column: "2" })).toBe("1 low");
  expect(read("low\nfull\n", { column: "low" })).toBe("2 full");
  expect(read('{"a":"full","b":"low"}', { column: "b" })).toBe("1 low");
  const late = `${'{"msg":"boot"}\n'.repeat(250)}{"event":"full"}`;
  expect(read(late, { column: "event", skipUnknown: true })).toBe("251 full; skipped 250");
  expect(() => read(late, { skipUnknown: true })).toThrow("choose the column with --column");
  expect(read("boot\nfull\nleak\nlow", { skipUnknown: true })).toBe("2 full; 4 low; skipped 2");
});

test.each([
  ["full\nlwo\n", /log:2:1: error: `lwo` is not a symbol[^]*nearest is `low`/],
  ["ful\nlow\n", /log:1:1: error: `ful`/],
  ["08:00,boot\n08:01,low\n", /log:1:7: error: `boot`/],
  ["info,boot\ninfo,low\n", /log:1:6: error: `boot`/],
  ["time,event\n1,boot\n", /`boot`|no column/],
  ["time,event\n1,full\n2,\n", /log:3:1: error: there is no symbol here/],
  ["lsot_signal\nfull\n", /log:1:1: error: `lsot_signal`/],
  ["Dec 21 02:10,overflow\nDec 21 02:11,full\n", /log:1:14: error: `overflow`/],
  ["pump1,overflow\npump2,full\n", /log:1:7: error: `overflow`/],
  ["n,event,prio\n1,ful,low\n2,ful,low\n3,full,low\n", /several columns/],
  ['[{"e":"full"}]', /one JSON array/],
  [`n,event,note\n1,full,"${`${"a".repeat(900_000)}\n`.repeat(3)}"`, /log:2:8: error: a quote/],
  ["full\nleak\n", /`leak` is hidden/],
  ["ON\n", /can be `On` or `on`/],
  ["a,b\nfull,low\n", /several columns[^]*`a` or `b` with --column/],
  ['event,note\nfull,x\nlow,"open\nlow,y\n', /log:3:5: error: a quote/],
  ['{"e":"full"}\n{"e":\n', /log:2:1: error: this line is not a JSON object/],
  ["\x7fELF\0\0\0\0\0\0\n", /not a text file/],
])("bad log %# is refused", (content, message) => {
  expect(() => read(content)).toThrow(message);
});
