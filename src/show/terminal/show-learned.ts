import type { Suspicion, Violation } from "../../../automata/learning/black-box.ts";
import { stateCountOf } from "../../../automata/model/mealy.ts";
import { counted, listInWords, named } from "../../../automata/model/names.ts";
import { caveatOf, listAnswers, type Knowledge } from "../../report/describe-learning.ts";
import { paragraph } from "./layout.ts";

const ENDINGS: Record<Knowledge["stopped"], string> = {
  converged: "",
  accepted: "",
  violated: "Every requirement is violated, so learning has stopped. ",
  maxSymbols: "--max-symbols was reached. ",
  timeout: "--timeout ran out. ",
  aborted: "Learning was interrupted. ",
  error: "",
};

const indented = (inputs: readonly string[], outputs: readonly string[]): string[] =>
  listAnswers(inputs, outputs).map((line) => `  ${line}`);

export function showViolation({ spec, inputs, outputs }: Violation): string {
  return [
    `${named(spec)} is violated. After a reset, the system did this:`,
    ...indented(inputs, outputs),
  ].join("\n");
}

function showSuspicion({ spec, inputs, outputs, loop, laps }: Suspicion): string {
  return [
    ...paragraph(
      `${named(spec)} is suspected. It has no deadline, so no test can prove it broken. After a reset, the system ${inputs.length > 0 ? "did this:" : `went round this loop ${laps} times:`}`,
      "",
    ),
    ...(inputs.length > 0
      ? [...indented(inputs, outputs), `and then went round this loop ${laps} times:`]
      : []),
    ...indented(loop.inputs, loop.outputs),
  ].join("\n");
}

/** `requirementCount` is undefined if no file of specifications was given. */
export function showLearned(
  knowledge: Knowledge,
  faults: readonly string[],
  requirementCount?: number,
): string {
  const { machine, cost, stopped, suspicions, violations, unseen } = knowledge;
  const isClean =
    !!requirementCount &&
    stopped === "converged" &&
    suspicions.length === 0 &&
    violations.every(({ spec }) => faults.includes(spec));
  const sentences = [
    `${ENDINGS[stopped]}Learned ${counted(stateCountOf(machine), "state")} from ${counted(cost.symbols, "input")} and ${counted(cost.resets, "reset")}.`,
    ...(requirementCount === 0
      ? ["The file of specifications has no `spec`, so no requirement was checked."]
      : []),
    ...(isClean ? ["No requirement is violated in the machine, or was on the system."] : []),
    ...(unseen.length > 0 && stopped === "converged"
      ? [
          `The system never showed ${listInWords(unseen.map(named), "or", 8)}; see whether that is spelled right. Its answers were ${listInWords([...new Set(machine.transitions.map(({ output }) => named(output)))], "and", 8)}.`,
        ]
      : []),
    caveatOf(knowledge),
  ];
  return [...suspicions.map(showSuspicion), sentences.flatMap((text) => paragraph(text, "")).join("\n")].join(
    "\n\n",
  );
}
