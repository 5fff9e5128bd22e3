import type { Model, Signal } from "../../automata/model/model.ts";
import { listInWords, named } from "../../automata/model/names.ts";
import { UNSEEN, type Netlist, type Vector } from "../../automata/model/netlist.ts";
import { nearest } from "../input/findings.ts";
import { isComment, isReset } from "./comments.ts";
import { isBlank } from "./headings.ts";
import { namesOf, rowsOf } from "./layout.ts";
import { LineDecoder } from "./line-decoder.ts";
import { errorAt, errorIn, type Line, type Reader, type Row } from "./lines.ts";
import { SAMPLE } from "./options.ts";
import { DELIMITERS, fieldsOf } from "./records.ts";
import { truthOf } from "./signal-names.ts";
import { tidy, unquote } from "./spelling.ts";
import { DelimitedLines, JsonLines } from "./split-lines.ts";
import { Steps } from "./steps.ts";
import { Table, type Context } from "./table.ts";
import { Vocabulary } from "./vocabulary.ts";

/** The bit that a cell stands for, `UNSEEN`, or undefined if it is neither. */
export function bitOf(cell: string | undefined): number | undefined {
  if (cell === "0" || cell === "1") return +cell;
  return cell === undefined || isBlank(cell) || /^x$/i.test(unquote(tidy(cell))) ? UNSEEN : truthOf(cell);
}

/** Reads the log of a circuit: a table with a column for each input and output, in any layout that a table of signals has. */
export class VectorReader {
  /** The last is the one that a further row would belong to. */
  readonly sessions: Vector[][] = [[]];
  readonly #netlist: Netlist;
  readonly #context: Context;
  readonly #decoder: LineDecoder;
  readonly #sample: string[] = [];
  #reader: Reader | undefined;
  #number = 0;

  constructor(netlist: Netlist, file: string) {
    this.#netlist = netlist;
    const { names, inputCount, outputs } = netlist;
    const wires = [...new Set([...names.slice(0, inputCount), ...outputs.map((wire) => names[wire])])];
    const signals = wires.map((name): Signal => ({
      name,
      type: "bool",
      value: { kind: "constant", value: false },
    }));
    const vocabulary = new Vocabulary({ signals, events: [] } satisfies Pick<Model, "signals" | "events">);
    const ignore = (): void => {};
    const steps = new Steps(
      vocabulary,
      { file },
      { symbol: ignore, read: ignore, reset: ignore, warn: ignore },
    );
    this.#context = { vocabulary, options: { file }, steps };
    this.#decoder = new LineDecoder(file);
  }

  /** No chunk stands for the end of the log. */
  push(chunk?: Uint8Array): void {
    const { file } = this.#context.options;
    let lines = this.#decoder.push(chunk);
    if (!this.#reader) {
      for (const line of lines) this.#sample.push(line);
      if (chunk && this.#sample.filter((line) => !isComment(line)).length < SAMPLE.lines) return;
      this.#reader = this.#choose();
      lines = this.#sample.slice(this.#number);
    }
    for (const text of lines) {
      const line = { file, number: ++this.#number, text };
      if (!isComment(text) || this.#reader.isInsideCell) this.#reader.read(line);
      else if (isReset(text)) this.#reader.reset(line);
    }
    if (chunk) return;
    this.#reader.end();
    if (this.sessions.every(({ length }) => length === 0))
      throw errorIn(
        file,
        "has no rows, so it says nothing of the circuit",
        "add a row for each test or clock cycle",
      );
  }

  /** The header is the first row that names the most wires. Whatever stands above it is a title. */
  #choose(): Reader {
    const context = this.#context;
    const { signals } = context.vocabulary;
    const { file } = context.options;
    const first = this.#sample.findIndex((line) => !isComment(line) && tidy(line) !== "");
    if (first < 0)
      throw errorIn(file, "is empty", "start it with a header that names the inputs and outputs");
    const lines = this.#sample.slice(0, first + SAMPLE.lines);
    if (/^\s*\[\s*(\{|$)/.test(lines[first]))
      throw errorIn(file, "is one JSON array", "write one object a line, as `jq -c '.[]'` does");
    if (fieldsOf(lines[first])) {
      const table = new Table([], "json", context);
      return new JsonLines(table, this.#rowsOf(table), context);
    }
    const headers = [
      ...DELIMITERS.filter((one) => one === "," || lines.some((line) => line.includes(one))),
      " " as const,
    ].flatMap((delimiter) =>
      rowsOf(lines, delimiter).map((row) => ({
        ...row,
        delimiter,
        found: new Set(row.cells.flatMap((cell) => signals.find(cell) ?? [])),
      })),
    );
    const [{ cells, end, delimiter, found }] = headers.sort(
      (a, b) =>
        b.found.size - a.found.size ||
        +(a.delimiter === " ") - +(b.delimiter === " ") ||
        a.end - b.end ||
        b.cells.length - a.cells.length,
    );
    const missing = signals.list.flatMap(({ name }, signal) => (found.has(signal) ? [] : name));
    if (missing.length > 0) {
      const slip = nearest(
        missing[0],
        cells.filter((cell) => signals.find(cell) === undefined),
      );
      throw errorAt(
        { file, number: end, text: lines[end - 1] },
        slip ?? lines[end - 1],
        `the header has no column for ${listInWords(missing.map(named), "or", 12)}`,
        slip === undefined
          ? "give each input and output a column, headed by its name; an output that was not seen stays empty"
          : `rename the column ${named(slip)}`,
      );
    }
    this.#number = end;
    // Where the wires are named 0 and 1, a row can look like a repeat of the header.
    const table = new Table(
      namesOf(cells),
      cells.every((cell) => bitOf(cell) !== undefined) ? "bare" : "headed",
      context,
    );
    return new DelimitedLines(delimiter, table, this.#rowsOf(table), context);
  }

  #rowsOf(table: Table): Reader<Row> {
    const { names, inputCount, outputs } = this.#netlist;
    const { signals } = this.#context.vocabulary;
    const wires = [...names.slice(0, inputCount), ...outputs.map((wire) => names[wire])];
    let [columns, namesSeen]: [number[][], number] = [[], -1];
    const findColumns = (): number[][] => {
      const bySignal = signals.list.map((): number[] => []);
      table.names.forEach((name, at) =>
        bySignal[(table.kind === "json" ? signals.findNested(name) : signals.find(name)) ?? -1]?.push(at),
      );
      return wires.map((name) => {
        const all = bySignal[signals.find(name) ?? 0];
        return all.some((at) => table.names[at] === name)
          ? all.filter((at) => table.names[at] === name)
          : all;
      });
    };
    let last: Line | undefined;
    return {
      isWaiting: false,
      reset: () => void this.sessions.push([]),
      end(): void {
        const missing = wires.filter((_, place) => columns[place]?.length === 0);
        if (last && missing.length > 0)
          throw errorAt(
            last,
            last.text,
            `no line has the field ${listInWords(missing.map(named), "or", 12)}`,
            'give an output that was not seen as "x"',
          );
      },
      read: (row): void => {
        if (namesSeen < table.names.length) [columns, namesSeen] = [findColumns(), table.names.length];
        const isCut = columns.some((some) => some[0] >= row.cells.length);
        if (table.kind !== "json" && (isCut || !row.cells.slice(table.names.length).every(isBlank)))
          throw table.misfit(row);
        last = row;
        this.sessions[this.sessions.length - 1].push(
          Uint8Array.from(columns, (some, place) => bitIn(row, some, wires[place], place < inputCount)),
        );
      },
    };
  }
}

function bitIn(row: Row, columns: readonly number[], name: string, isInput: boolean): number {
  const cell = row.cells[columns[0]];
  const bit = bitOf(cell);
  if (bit === undefined)
    throw errorAt(
      row,
      cell ?? "",
      `${named(tidy(cell ?? ""))} is not a value of ${named(name)}`,
      `write 0 or 1${isInput ? "" : ", or x if it was not seen"}`,
    );
  if (bit === UNSEEN && isInput)
    throw errorAt(row, row.text, `the input ${named(name)} has no value`, "only an output can be empty or x");
  if (columns.length > 1 && columns.some((at) => bitOf(row.cells[at]) !== bit))
    throw errorAt(row, row.text, `${named(name)} has two columns, which differ here`, "rename one of them");
  return bit;
}
