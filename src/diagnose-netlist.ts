import { Budget, type Limits } from "../automata/budget.ts";
import { expectAtLeast, LimitError, ModelError } from "../automata/model/errors.ts";
import { named, showNumber } from "../automata/model/names.ts";
import { UNSEEN, type Netlist, type Session } from "../automata/model/netlist.ts";
import { positionOf } from "../automata/model/span.ts";
import { diagnoseFree, diagnoseStuck } from "../diagnosability/netlist/diagnose.ts";
import { findNextTest } from "../diagnosability/netlist/next-test.ts";
import { DIAGNOSING } from "../diagnosability/netlist/simulator.ts";
import { readBench } from "../grammar/formats/bench/read-bench.ts";
import { toSource } from "../grammar/input/decode.ts";
import { didYouMean } from "../grammar/input/findings.ts";
import { bitOf, VectorReader } from "../grammar/logs/vector-reader.ts";
import { expectKnownOptions, expectOneOf } from "./known-options.ts";
import type { NetlistReport } from "./report/netlist-report.ts";

export const DEFAULT_MAX_FAULTS = 8;
const DEFAULT_LIMIT = 100_000;

/** What `diagnoseNetlist` takes. */
export interface NetlistOptions extends Limits {
  /** Whether a faulty gate is stuck at 0 or 1 in every row (the default), or may give either value in each. */
  faults?: "stuck" | "any";
  /** The most faults in a diagnosis. The default is 8. */
  maxFaults?: number;
  /** The most diagnoses to list. The default is 100,000. */
  limit?: number;
  /** Also look for inputs that tell stuck-at diagnoses apart. */
  next?: boolean;
  /** The name that positions in the netlist carry. */
  file?: string;
}

/** The value of each input and output by its name, or a reset of the flip-flops. An output that is left out, or `"x"`, was not seen. */
export type NetlistRow = Readonly<Record<string, number | boolean | string | null | undefined>> | "reset";

/** One circuit is often asked about many logs. */
let last: { text: string; file: string; netlist: Netlist } | undefined;

/**
 * Says which gates of a circuit are broken. It takes the text of a `.bench` file, and its log as text or as rows.
 * @throws ModelError if either is wrong, and LimitError at a limit.
 */
export async function diagnoseNetlist(
  text: string,
  log: string | Iterable<NetlistRow>,
  options: NetlistOptions = {},
): Promise<NetlistReport> {
  expectKnownOptions(options);
  if (typeof text !== "string" || !(Symbol.iterator in Object(log)))
    throw new TypeError(
      "diagnoseNetlist takes the text of a netlist, and then the text of its log or a list of rows",
    );
  const { file = "<netlist>" } = options;
  if (last?.text !== text || last.file !== file)
    last = { text, file, netlist: readBench(toSource(text, file)) };
  const { netlist } = last;
  if (typeof log !== "string") return diagnoseSessions(netlist, sessionsOf(netlist, log), options);
  const reader = new VectorReader(netlist, "<log>");
  reader.push(new TextEncoder().encode(log));
  reader.push();
  return diagnoseSessions(netlist, reader.sessions, options);
}

export async function diagnoseSessions(
  netlist: Netlist,
  sessions: readonly Session[],
  options: NetlistOptions,
): Promise<NetlistReport> {
  const { faults = "stuck", maxFaults = DEFAULT_MAX_FAULTS, limit = DEFAULT_LIMIT, next } = options;
  expectOneOf("faults", faults, ["stuck", "any"]);
  expectAtLeast(0, { maxFaults });
  expectAtLeast(1, { limit });
  if (next && faults === "any")
    throw new ModelError([
      {
        message: "a gate that may give any value can pass every test, so --next is for stuck gates",
        hint: "leave out --faults any",
      },
    ]);
  const budget = new Budget(options);
  const { names, spans } = netlist;
  // That no test tells the diagnoses apart can be said only of them all.
  const bounds = { maxFaults: Math.floor(maxFaults), limit: next ? Math.max(limit, DEFAULT_LIMIT) : limit };
  const wireOf = (fault: number): number => (faults === "stuck" ? fault >> 1 : fault);
  const asWritten = (a: number, b: number): number =>
    spans[wireOf(a)].start - spans[wireOf(b)].start || a - b;
  const all = (await (faults === "stuck" ? diagnoseStuck : diagnoseFree)(netlist, sessions, bounds, budget))
    .map((diagnosis) => diagnosis.sort(asWritten))
    .sort((a, b) => a.reduce((order, fault, i) => order || asWritten(fault, b[i]), 0));
  const listed = all.slice(0, limit);
  const counts = new Map<number, number>();
  for (const wire of listed.flat().map(wireOf)) counts.set(wire, (counts.get(wire) ?? 0) + 1);
  const report: NetlistReport = {
    diagnoses: listed.map((diagnosis) => ({
      faults: diagnosis.map((fault) => names[wireOf(fault)] + (faults === "stuck" ? `/${fault & 1}` : "")),
    })),
    complete: listed.length === all.length,
    gates: [...counts]
      .sort(([a, first], [b, second]) => second - first || spans[a].start - spans[b].start)
      .map(([wire, count]) => ({
        name: names[wire],
        position: positionOf(spans[wire]),
        share: count / listed.length,
      })),
  };
  if (!next) return report;
  const found = await findNextTest(netlist, sessions[sessions.length - 1], all, budget);
  if (!found && all.length > bounds.limit) {
    const message = `no answer: no test tells the first ${showNumber(bounds.limit)} diagnoses apart, and there are more\n  hint: raise --limit`;
    throw new LimitError(message, "maxStates", DIAGNOSING.doing, all.length);
  }
  if (!found) return { ...report, next: null };
  return {
    ...report,
    next: found.test.map((bits) => Object.fromEntries(bits.map((bit, wire) => [names[wire], bit ? 1 : 0]))),
    groups: found.groups
      .map((group) => group.filter((index) => index < limit))
      .filter(({ length }) => length > 0),
  };
}

function sessionsOf({ names, inputCount, outputs }: Netlist, rows: Iterable<NetlistRow>): Session[] {
  const wires = [...names.slice(0, inputCount), ...outputs.map((wire) => names[wire])];
  const known = new Set(wires);
  const sessions: Uint8Array[][] = [[]];
  let place = 0;
  for (const row of rows) {
    place++;
    const refusal = (message: string, hint?: string): ModelError =>
      new ModelError([{ message: `row ${place}: ${message}`, hint }]);
    if (row === "reset") {
      sessions.push([]);
      continue;
    }
    if (typeof row !== "object" || row === null)
      throw refusal('expected an object with a value for each wire, or "reset"');
    const unknown = Object.keys(row).find((name) => !known.has(name));
    if (unknown !== undefined)
      throw refusal(`${named(unknown)} is no input or output`, didYouMean(unknown, known));
    const bitAt = (name: string, index: number): number => {
      const bit = bitOf(Object.hasOwn(row, name) ? row[name]?.toString() : undefined);
      if (bit === undefined || (bit === UNSEEN && index < inputCount))
        throw refusal(`${named(name)} must be 0 or 1`);
      return bit;
    };
    sessions[sessions.length - 1].push(Uint8Array.from(wires, bitAt));
  }
  return sessions;
}
