import picocolors from "picocolors";
import { showPosition, textWidth } from "../../automata/errors.ts";
import { counted, showName } from "../../automata/names.ts";
import { listSteps, type Run } from "../../automata/run.ts";
import type { Position } from "../../automata/span.ts";
import type { Report } from "../report.ts";
import { showDelay, showVerdict } from "../summary.ts";

function at(position: Position | undefined): string {
  return position ? `${showPosition(position)}: ` : "";
}

function showRun(title: string, run: Run | undefined): string[] {
  return run ? [`  ${title}:`, ...listSteps(run, Infinity).map((line) => `    ${line}`)] : [];
}

export function showWarnings({ warnings }: Report): string[] {
  return warnings.map(({ position, message, run, hint }) =>
    [`${at(position)}warning: ${message}`, ...showRun("the run", run), `  hint: ${hint}`, ""].join("\n"),
  );
}

export function showReport({ model, specs }: Report, colour: boolean): string {
  const { green, red } = picocolors.createColors(colour);
  const width = Math.max(...specs.map(({ name }) => textWidth(showName(name))));
  const rows = specs.map((spec) => {
    const name = showName(spec.name);
    const verdict = spec.delay ? `${green(showVerdict(spec))}  ${showDelay(spec)}` : red(showVerdict(spec));
    return `  ${name}${" ".repeat(width - textWidth(name))}  ${verdict}`;
  });
  const witnesses = specs.flatMap((spec) =>
    spec.witness
      ? [
          "",
          `${at(spec.position)}${showName(spec.name)} is ${showVerdict(spec)}`,
          ...showRun("a faulty run", spec.witness.faulty),
          ...showRun("a normal run that looks the same", spec.witness.normal),
        ]
      : [],
  );
  return [
    `${counted(model.states, "state")}, ${counted(model.transitions, "transition")}`,
    "",
    ...rows,
    ...witnesses,
  ].join("\n");
}
