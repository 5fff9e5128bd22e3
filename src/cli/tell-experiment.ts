import { LimitError, ModelError } from "../../automata/model/errors.ts";

import { counted, escapeUnprintable } from "../../automata/model/names.ts";
import { describeValues } from "../../automata/model/observation.ts";
import { RecordedLog } from "../../diagnosability/probe/recorded-log.ts";
import { writeDot } from "../../grammar/formats/dot/write-dot.ts";

import type { LogOptions } from "../../grammar/logs/options.ts";

import { refuseToOverwrite, writeFiles } from "../files/write-files.ts";
import { unseal, type Model } from "../model.ts";
import { startProbe, type ProbeOptions } from "../probe.ts";
import { drawExperiment } from "../show/drawings/experiment-drawing.ts";
import { listInstructions, type Instruction } from "../show/story/instructions.ts";
import { showCandidatesOf, showInstructions, showObstacles } from "../show/terminal/show-probe.ts";
import { EXIT } from "./exit-status.ts";
import { askInTurn } from "./probe-dialogue.ts";
import { recordLog } from "./record-logs.ts";
import { print, toJson, wantsColour } from "./terminal.ts";
import { timedRenderer } from "./timed-renderer.ts";

interface Flags extends ProbeOptions, Omit<LogOptions, "file" | "start"> {
  readonly interactive?: boolean;
  readonly draw?: string;
  readonly maxNodes: number;
  readonly verbose?: boolean;
  readonly json?: boolean;
}

/** JSON repeats the parts of an experiment that its branches share, and nests a level for each move. */
const LARGEST_JSON = { moves: 200_000, depth: 1000, indentedDepth: 50 };

/** Plans an experiment, prints it or talks it through, and sets the exit status. */
export async function tellExperiment(handle: Model, logs: readonly string[], flags: Flags): Promise<void> {
  const model = unseal(handle);
  const { draw, maxFaults } = flags;
  if (draw !== undefined && !/\.(svg|dot)$/i.test(draw))
    throw new ModelError([
      {
        message: `cannot tell which format to write to ${escapeUnprintable(draw)}`,
        hint: "end its name in .svg or .dot",
      },
    ]);
  refuseToOverwrite(handle, [draw]);
  if (!model.specs.some(({ fault }) => fault))
    throw new ModelError([
      {
        span: model.span,
        message: "the model has no `fault` to look for",
        hint: "add a line such as `fault sticks : stick`",
      },
    ]);
  const plan = startProbe(handle, flags);
  const log = new RecordedLog();
  // Only what the log has since its last reset counts.
  if (logs.length > 0) await recordLog([model], logs, flags, { log, reset: () => log.clear() });
  const probe = plan(log);
  const { last } = log;
  const signals = last && model.signals.length > 0 ? describeValues(model.signals, last.values) : undefined;
  const instructions = listInstructions(probe.experiment, signals);
  const style = { colour: wantsColour(process.stdout), verbose: flags.verbose };
  const opening = showCandidatesOf(probe, maxFaults);
  const steps = flags.json || flags.interactive ? [] : showInstructions(instructions, style);
  process.exitCode = probe.rounds === null ? EXIT.negative : EXIT.ok;
  if (flags.json) print(toJson(probe, indentFor(instructions)));
  else
    print(
      [...opening, ...(steps.length > 0 ? [""] : []), ...steps, ...showObstacles(probe, model, style)].join(
        "\n",
      ),
    );
  if (draw !== undefined) {
    if (instructions.length > flags.maxNodes) {
      const message = `no drawing: the experiment has ${counted(instructions.length, "instruction")}\n  hint: raise --max-nodes, which is ${flags.maxNodes}`;
      throw new LimitError(message, "maxStates", "drawing the experiment", instructions.length);
    }
    const dot = writeDot(drawExperiment(probe.experiment, instructions));
    const render = /svg$/i.test(draw) ? await timedRenderer(flags.timeout) : String;
    writeFiles([{ path: draw, text: render(dot) }]);
  }
  if (flags.interactive && instructions.length > 0) await askInTurn(instructions[0]);
}

function indentFor(instructions: readonly Instruction[]): number | undefined {
  const sizes = new Map<Instruction | undefined, { moves: number; depth: number }>();
  for (const instruction of instructions.toReversed()) {
    const below = instruction.answers.flatMap(({ next }) => sizes.get(next) ?? []);
    sizes.set(instruction, {
      moves: below.reduce((sum, { moves }) => sum + moves, 1),
      depth: 1 + below.reduce((most, { depth }) => Math.max(most, depth), 0),
    });
  }
  const { moves, depth } = sizes.get(instructions[0]) ?? { moves: 0, depth: 0 };
  if (moves <= LARGEST_JSON.moves && depth <= LARGEST_JSON.depth)
    return depth <= LARGEST_JSON.indentedDepth ? 2 : undefined;
  const message =
    "no answer: as a tree, the experiment is too large for JSON\n  hint: leave out --json, which numbers each shared part once";
  throw new LimitError(message, "maxStates", "writing out the experiment", moves);
}
