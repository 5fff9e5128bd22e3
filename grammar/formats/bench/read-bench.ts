// The netlists of the ISCAS benchmarks.
import { listInWords, named } from "../../../automata/model/names.ts";
import { AND, FLIP_FLOP, INPUT, OR, XOR, type Netlist } from "../../../automata/model/netlist.ts";
import { positionOf, type Source, type Span } from "../../../automata/model/span.ts";
import { Findings } from "../../input/findings.ts";
import { formatError } from "../imported.ts";

const GATES = new Map<string, { kind: number; inverts: boolean; isUnary?: boolean }>([
  ["AND", { kind: AND, inverts: false }],
  ["NAND", { kind: AND, inverts: true }],
  ["OR", { kind: OR, inverts: false }],
  ["NOR", { kind: OR, inverts: true }],
  ["XOR", { kind: XOR, inverts: false }],
  ["XNOR", { kind: XOR, inverts: true }],
  ["NOT", { kind: AND, inverts: true, isUnary: true }],
  ["BUF", { kind: AND, inverts: false, isUnary: true }],
  ["BUFF", { kind: AND, inverts: false, isUnary: true }],
  ["DFF", { kind: FLIP_FLOP, inverts: false, isUnary: true }],
]);

const WORD = /[^\s(),=;\u200b\ufeff]+/g;
const STATEMENT = new RegExp(String.raw`(?:(${WORD.source})\s*=\s*)?(${WORD.source})\s*\(([^()=]*)\)`, "y");
const BETWEEN = /[\s;\u200b\ufeff]*/y;
const MOST_IN_LOOP = 8;

interface Word extends Span {
  readonly text: string;
}

interface Driver {
  readonly name: Word;
  readonly kind: number;
  readonly inverts: boolean;
  readonly operands: readonly Word[];
}

/** @throws ModelError with every error of syntax, or else of wiring. */
export function readBench(source: Source): Netlist {
  const findings = new Findings();
  const { drivers, outputs } = parse(source, findings);
  findings.throwIfAny();
  const expectDriven = (word: Word): void => {
    const { text } = word;
    if (drivers.has(text)) return;
    const hint = findings.suggest(text, drivers.keys()) ?? "give it a gate, or declare it with INPUT";
    findings.add(word, `nothing drives the wire ${named(text)}`, hint);
  };
  outputs.forEach(expectDriven);
  drivers.forEach(({ operands }) => operands.forEach(expectDriven));
  findings.throwIfAny();
  if (outputs.length === 0)
    throw formatError(
      { source, start: 0, end: 0 },
      "the netlist has no output",
      "add a line such as `OUTPUT(sum)`",
    );

  const [inputs, flipFlops] = [INPUT, FLIP_FLOP].map((wanted) =>
    [...drivers.values()].filter(({ kind }) => kind === wanted),
  );
  const wires = inOrder(drivers, [...inputs, ...flipFlops]);
  const numbers = new Map(wires.map(({ name }, wire) => [name.text, wire]));
  const numberOf = ({ text }: Word): number => numbers.get(text) ?? 0;
  const start = new Int32Array(wires.length + 1);
  const operands: number[] = [];
  wires.forEach((driver, wire) => {
    driver.operands.forEach((operand) => operands.push(numberOf(operand)));
    start[wire + 1] = operands.length;
  });
  return {
    names: wires.map(({ name }) => name.text),
    spans: wires.map(({ name }) => name),
    inputCount: inputs.length,
    firstGate: inputs.length + flipFlops.length,
    outputs: [...new Set(outputs.map(numberOf))],
    kinds: new Uint8Array(wires.map(({ kind }) => kind)),
    inverts: new Int8Array(wires.map(({ inverts }) => (inverts ? -1 : 0))),
    start,
    operands: new Int32Array(operands),
  };
}

function parse(source: Source, findings: Findings): { drivers: Map<string, Driver>; outputs: Word[] } {
  const text = source.text.replace(/#.*/g, (comment) => " ".repeat(comment.length));
  const wordAt = (start: number, word: string): Word => ({
    text: word,
    source,
    start,
    end: start + word.length,
  });
  const drivers = new Map<string, Driver>();
  const outputs: Word[] = [];
  const drive = (driver: Driver): void => {
    const name = driver.name.text;
    const earlier = drivers.get(name);
    if (!earlier) drivers.set(name, driver);
    else
      findings.add(
        driver.name,
        `the wire ${named(name)} is driven on line ${positionOf(earlier.name).line} already`,
        "rename one of them",
      );
  };
  for (let at = 0; ;) {
    BETWEEN.lastIndex = at;
    BETWEEN.test(text);
    at = STATEMENT.lastIndex = BETWEEN.lastIndex;
    if (at === text.length) return { drivers, outputs };
    const match = STATEMENT.exec(text);
    if (!match) {
      const end = text.indexOf("\n", at) < 0 ? text.length : text.indexOf("\n", at);
      findings.add(
        { source, start: at, end },
        "expected `INPUT(a)`, `OUTPUT(b)` or `b = GATE(a, c)`",
        "start a comment with `#`",
      );
      at = end;
      continue;
    }
    const name = match[1] ? wordAt(at, match[1]) : undefined;
    const gate = wordAt(name ? text.indexOf(match[2], text.indexOf("=", at)) : at, match[2]);
    const list = wordAt(STATEMENT.lastIndex - 1 - match[3].length, match[3]);
    at = list.start;
    const operands = (list.text.match(WORD) ?? []).map((word) =>
      wordAt((at = text.indexOf(word, at) + word.length) - word.length, word),
    );
    at = STATEMENT.lastIndex;
    const keyword = gate.text.toUpperCase();
    const type = GATES.get(keyword);
    if (operands.length !== list.text.split(",").length)
      findings.add(list, "expected names of wires, with a comma between each two");
    else if (!name && keyword === "INPUT")
      for (const one of operands) drive({ name: one, kind: INPUT, inverts: false, operands: [] });
    else if (!name && keyword === "OUTPUT") for (const one of operands) outputs.push(one);
    else if (!name)
      findings.add(
        gate,
        `expected INPUT or OUTPUT, found ${named(gate.text)}`,
        findings.suggest(keyword, ["INPUT", "OUTPUT"]) ?? "write a gate as `b = GATE(a, c)`",
      );
    else if (!type)
      findings.add(
        gate,
        `there is no gate ${named(gate.text)}`,
        findings.suggest(keyword, GATES.keys()) ?? `build it from ${listInWords([...GATES.keys()], "or")}`,
      );
    else if (type.isUnary && operands.length > 1)
      findings.add(
        list,
        `${keyword} takes one wire, not ${operands.length}`,
        type.kind === FLIP_FLOP ? "leave out the clock" : undefined,
      );
    else drive({ name, kind: type.kind, inverts: type.inverts, operands });
  }
}

/** Depth-first, without recursion. A flip-flop has its value before any gate does, so a loop through one is none. */
function inOrder(drivers: ReadonlyMap<string, Driver>, first: readonly Driver[]): Driver[] {
  const done = new Set(first);
  const open = new Set<Driver>();
  const isDone = ({ text }: Word): boolean => done.has(drivers.get(text) as Driver);
  for (const root of drivers.values()) {
    // Most netlists are in order already.
    if (root.operands.every(isDone)) done.add(root);
    const path = done.has(root) ? [] : [{ driver: root, next: 0 }];
    for (let top; (top = path.at(-1));) {
      open.add(top.driver);
      const operand = top.driver.operands.at(top.next++);
      const driver = operand && drivers.get(operand.text);
      if (!driver) {
        done.add(top.driver);
        open.delete(top.driver);
        path.pop();
      } else if (open.has(driver)) {
        const loop = path
          .slice(path.findIndex((step) => step.driver === driver))
          .map((step) => named(step.driver.name.text));
        const names = listInWords(loop.reverse(), "and", MOST_IN_LOOP);
        throw formatError(
          operand,
          `there is a loop without a flip-flop through ${names}`,
          "put a DFF into it",
        );
      } else if (!done.has(driver)) path.push({ driver, next: 0 });
    }
  }
  return [...done];
}
