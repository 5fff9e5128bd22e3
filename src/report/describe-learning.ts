import type { Suspicion, Violation } from "../../automata/learning/black-box.ts";
import type { Cost, Misbehaviour } from "../../automata/learning/session.ts";
import type { MealyMachine } from "../../automata/model/mealy.ts";
import { counted, showName } from "../../automata/model/names.ts";

const MOST_STEPS_SHOWN = 60;

/** What is known of a system, as plain data. */
export interface Knowledge {
  /** The last hypothesis. */
  machine: MealyMachine;
  /** What the real system did, for each specification that it violated. A `fault` that occurred is among them. */
  violations: Violation[];
  /** Promises without a deadline that the machine breaks in a loop. The real system went round it, but not forever. */
  suspicions: Suspicion[];
  cost: Cost;
  /** The tests that the machine has passed since it was proposed, and their inputs. */
  passed: { tests: number; symbols: number };
  /** The outputs and events that the specifications name, and the machine does not have. */
  unseen: string[];
  /**
   * `converged`: the machine passed all its tests. `violated`: every `spec` is. `accepted`: `onHypothesis` gave true.
   * `error`: the system misbehaved. The others name a limit.
   */
  stopped: "converged" | "violated" | "accepted" | "maxSymbols" | "timeout" | "aborted" | "error";
}

/** That a learned machine is a guess, and how good a one. */
export function caveatOf({ passed, stopped }: Pick<Knowledge, "passed" | "stopped">): string {
  const tests =
    passed.tests > 0
      ? `It has passed ${counted(passed.tests, "test")} with ${counted(passed.symbols, "input")}`
      : "It has passed no tests yet";
  return `This machine was learned by asking, and is a guess. ${tests}${stopped === "converged" ? ", but the system may have states that no test reached." : ", and learning stopped early."}`;
}

/** Inputs with their answers, a line each. An input without one is the last. */
export function listAnswers(inputs: readonly string[], outputs: readonly string[]): string[] {
  const width = inputs.reduce((most, input) => Math.max(most, showName(input).length), 0);
  const lines = inputs.map((input, i) =>
    i < outputs.length ? `${showName(input).padEnd(width)} -> ${showName(outputs[i])}` : showName(input),
  );
  const half = MOST_STEPS_SHOWN / 2;
  return lines.length > MOST_STEPS_SHOWN
    ? [...lines.slice(0, half), `... ${lines.length - 2 * half} more ...`, ...lines.slice(-half)]
    : lines;
}

const HINTS = {
  nondeterministic:
    "see whether `reset` clears everything, and keep times, counters and random values out of the outputs",
  threw: 'where a refusal is the right answer, let `step` give it as an output, such as "ERROR"',
  hung: 'let `step` give an output such as "TIMEOUT" when nothing comes, or raise --step-timeout',
};

export function describeMisbehaviour({
  kind,
  message,
  inputs,
  outputs,
}: Pick<Misbehaviour, "kind" | "message" | "inputs" | "outputs">): string {
  const steps =
    inputs.length > 0
      ? ["after a reset and these inputs:", ...listAnswers(inputs, outputs).map((line) => `  ${line}`)]
      : [];
  return [`error: ${message}`, ...steps, `hint: ${HINTS[kind]}`].join("\n  ");
}
