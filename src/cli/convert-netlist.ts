import { ModelError } from "../../automata/model/errors.ts";
import { benchToDes } from "../../grammar/formats/bench/bench-to-des.ts";
import { readBench } from "../../grammar/formats/bench/read-bench.ts";
import { readSource } from "../files/read-files.ts";
import { refuseAmong } from "../files/write-files.ts";
import { parseModel } from "../model.ts";
import { deliver } from "./terminal.ts";

/** Writes a netlist as a model. `isPlain` tells that nothing else was asked for. */
export function convertNetlist(path: string, output: string | undefined, isPlain: boolean): void {
  if (!isPlain)
    throw new ModelError([
      {
        message: "a netlist is converted alone, and to .des",
        hint: "give the other files and flags with the model that results",
      },
    ]);
  refuseAmong([path], [output]);
  const text = benchToDes(readBench(readSource(path)));
  try {
    parseModel(text);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError([
      {
        message: `the netlist is too large for a model: ${error.problems[0].message}`,
        hint: "`netlist` diagnoses it from its log",
      },
    ]);
  }
  deliver(output, text);
}
