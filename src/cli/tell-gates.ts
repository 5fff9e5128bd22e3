import { readBench } from "../../grammar/formats/bench/read-bench.ts";
import { VectorReader } from "../../grammar/logs/vector-reader.ts";
import { DEFAULT_MAX_FAULTS, diagnoseSessions, type NetlistOptions } from "../diagnose-netlist.ts";
import { readChunks } from "../files/read-chunks.ts";
import { readSource } from "../files/read-files.ts";
import { showGates } from "../show/terminal/show-gates.ts";
import { EXIT } from "./exit-status.ts";
import { nameOfLog } from "./log-files.ts";
import { inputPath, STANDARD_INPUT } from "./options.ts";
import { print, printJson } from "./terminal.ts";

/** Diagnoses a circuit, prints the result, and sets the exit status. */
export async function tellGates(
  path: string,
  log: string,
  flags: NetlistOptions & { json?: boolean; verbose?: boolean },
): Promise<void> {
  const netlist = readBench(readSource(inputPath(path)));
  const reader = new VectorReader(netlist, nameOfLog(log));
  for await (const chunk of readChunks(log === STANDARD_INPUT ? undefined : log, nameOfLog(log)))
    reader.push(chunk);
  reader.push();
  const report = await diagnoseSessions(netlist, reader.sessions, flags);
  process.exitCode = report.diagnoses.at(0)?.faults.length === 0 ? EXIT.ok : EXIT.negative;
  if (flags.json) printJson(report);
  else print(showGates(netlist, reader.sessions, report, { maxFaults: DEFAULT_MAX_FAULTS, ...flags }));
}
