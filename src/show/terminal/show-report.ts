import picocolors from "picocolors";
import { showPosition, textWidth } from "../../../automata/model/errors.ts";
import { listInWords, named, showName } from "../../../automata/model/names.ts";
import { listSteps } from "../../../automata/model/run.ts";
import type { Position } from "../../../automata/model/span.ts";
import type { HazardReport, Report, SpecReport, Warning } from "../../report/report.ts";
import {
  estimatorOutcomeOf,
  estimatorScenes,
  showEstimatorVerdict,
  STUCK_OUTCOME,
} from "../story/estimator.ts";
import { hazardOutcomeOf, hazardScenes, showHazardOutcome, showHazardVerdict } from "../story/hazards.ts";
import { examplesOf } from "../story/overview.ts";
import { showSitesAlone } from "../story/sites.ts";
import { outcomeOf, scenesOf } from "../story/story.ts";
import { showDelay, showOutcome, showSize, showVerdict } from "../story/summary.ts";
import { pad, PAGE_WIDTH, paragraph, widest } from "./layout.ts";
import { showAdvice, showPlan } from "./show-advice.ts";
import { showGroups } from "./show-groups.ts";
import { showScene, type TextStyle } from "./show-scene.ts";

const WIDEST_NAME = 40;
/** If more than these fail, their groups alone name them. */
const MOST_LISTED = 4;
const LEAST_EXAMPLES = 2;
const MOST_EXAMPLES = 4;
const MOST_LINES = 120;

/** A message that starts with its place, which is never broken, so that editors can link to it. */
function placed(position: Position | undefined, message: string): string[] {
  const place = position ? `${showPosition(position)}: ` : "";
  if (textWidth(place) > PAGE_WIDTH / 2)
    return textWidth(place + message) <= PAGE_WIDTH
      ? [place + message]
      : [place.trimEnd(), ...paragraph(message)];
  return paragraph(place + message, "", "  ");
}

export function showWarnings(warnings: readonly Warning[]): string[] {
  return warnings.map(({ position, message, run, hint }) =>
    [
      ...placed(position, `warning: ${message}`),
      ...(run ? ["  the run:", ...listSteps(run).flatMap((line) => paragraph(line, "    ", "    "))] : []),
      ...paragraph(`hint: ${hint}`, "  ", "  "),
      "",
    ].join("\n"),
  );
}

export function showReport(report: Report, style: TextStyle): string {
  const { model, specs, overview, hazards = [], estimator } = report;
  const grouped = new Set(overview?.groups.flatMap(({ status, specs }) => (status === "named" ? [] : specs)));
  const listed =
    style.verbose || grouped.size <= MOST_LISTED ? specs : specs.filter(({ name }) => !grouped.has(name));
  const { green, red } = picocolors.createColors(style.colour);
  const opening = [
    showSize(model),
    ...(listed.length > 0 ? ["", ...showVerdicts(listed, style)] : []),
    ...(hazards.length > 0 ? ["", ...showHazardVerdicts(hazards, style)] : []),
    ...(estimator
      ? ["", `  estimator  ${(estimator.stuck ? red : green)(showEstimatorVerdict(estimator))}`]
      : []),
    ...(overview ? ["", ...showGroups(overview, style)] : []),
  ];
  const told = specs.filter(({ name, passed }) => style.verbose || (!passed && !grouped.has(name)));
  const closing = [
    ...told.flatMap((spec) => showStory(spec, report, style)),
    ...showPlan(report),
    ...hazards.flatMap((hazard) =>
      style.verbose || !hazard.passed ? showHazardStory(hazard, report, style) : [],
    ),
    ...showEstimatorStory(report, style),
    ...([...specs, ...hazards].some(
      ({ passed, verdict }) => !passed && verdict !== "not-prediagnosable" && verdict !== "not-preventable",
    )
      ? ["", "`ltl-diagnoser sensors` lists the cheapest sets of sensors that would help."]
      : []),
    ...showViolationsByDesign(specs),
  ];
  const room = MOST_LINES - opening.length - closing.length;
  return [
    ...opening,
    ...(overview && !style.verbose ? showExamples(report, room, style) : []),
    ...closing,
  ].join("\n");
}

function showViolationsByDesign(specs: readonly SpecReport[]): string[] {
  const names = specs.flatMap(({ name, withoutFault }) => (withoutFault ? named(name) : []));
  const text = `${listInWords(names, "and", 3)} can be violated without any \`fault\`. If that is not meant, \`ltl-diagnoser locate\` looks for the lines to blame.`;
  return names.length > 0 ? ["", ...paragraph(text, "")] : [];
}

/** One trace for each cause: the first two always, and a few more if they fit. */
function showExamples(report: Report, room: number, style: TextStyle): string[] {
  const rest = ["", "`--only NAME` shows the trace of any other, and `--verbose` all of them."];
  const lines: string[] = [];
  let count = 0;
  for (const spec of examplesOf(report).slice(0, MOST_EXAMPLES)) {
    const story = showStory({ ...spec, advice: undefined }, report, style);
    if (count >= LEAST_EXAMPLES && lines.length + story.length + rest.length > room) continue;
    lines.push(...story);
    count++;
  }
  return count < report.specs.filter(({ passed, witness }) => !passed && witness).length
    ? [...lines, ...rest]
    : lines;
}

function showVerdicts(specs: readonly SpecReport[], { colour }: TextStyle): string[] {
  const { green, red } = picocolors.createColors(colour);
  const width = Math.min(widest(specs.map(({ name }) => showName(name))), WIDEST_NAME);
  return specs.flatMap((spec) => {
    const name = `  ${pad(showName(spec.name), width)}  `;
    if (!spec.delay) return name + (spec.passed ? `${showVerdict(spec)} (allowed)` : red(showVerdict(spec)));
    if (!spec.passed) return `${name}${red("too slow")}\n      ${showDelay(spec)}`;
    const fits = textWidth(`${name}${showVerdict(spec)}  ${showDelay(spec)}`) <= PAGE_WIDTH;
    const alone = showSitesAlone(spec);
    return `${name}${green(showVerdict(spec))}${fits ? "  " : "\n      "}${showDelay(spec)}${alone ? `\n      ${alone}` : ""}`;
  });
}

function showHazardVerdicts(hazards: readonly HazardReport[], { colour }: TextStyle): string[] {
  const { green, red } = picocolors.createColors(colour);
  const width = Math.min(widest(hazards.map(({ name }) => showName(name))), WIDEST_NAME);
  return hazards.map((hazard) => {
    const verdict = showHazardVerdict(hazard);
    const shown = !hazard.witness ? green(verdict) : hazard.passed ? `${verdict} (allowed)` : red(verdict);
    return `  hazard ${pad(showName(hazard.name), width)}  ${shown}`;
  });
}

function showHazardStory(hazard: HazardReport, { mask }: Report, style: TextStyle): string[] {
  if (!hazard.witness) return [];
  const { bold } = picocolors.createColors(style.colour);
  return [
    "",
    ...placed(hazard.position, showHazardOutcome(hazard)).map(bold),
    ...hazardScenes(hazard).flatMap((scene) => ["", ...showScene(scene, mask, style)]),
    ...(hazard.advice ? ["", ...showAdvice(hazard.advice, hazardOutcomeOf)] : []),
  ];
}

export function showEstimatorStory({ estimator, mask }: Report, style: TextStyle): string[] {
  if (!estimator?.stuck) return [];
  const { bold } = picocolors.createColors(style.colour);
  return [
    "",
    ...placed(estimator.position, STUCK_OUTCOME).map(bold),
    ...estimatorScenes(estimator, mask).flatMap((scene) => ["", ...showScene(scene, mask, style)]),
    ...(estimator.advice ? ["", ...showAdvice(estimator.advice, estimatorOutcomeOf)] : []),
  ];
}

/** All that there is to tell of one specification, after an empty line. */
export function showStory(spec: SpecReport, report: Report, style: TextStyle): string[] {
  const { mask, maxDelay } = report;
  const scenes = scenesOf(spec, report);
  if (scenes.length === 0) return [];
  const { bold } = picocolors.createColors(style.colour);
  return [
    "",
    ...placed(spec.position, showOutcome(spec, maxDelay)).map(bold),
    ...scenes.flatMap((scene) => ["", ...showScene(scene, mask, style)]),
    ...(spec.advice ? ["", ...showAdvice(spec.advice, outcomeOf)] : []),
  ];
}

/** The story of each specification and hazard that has not passed. */
export function showFailures(report: Report, style: TextStyle): string[] {
  return [
    ...report.specs.flatMap((spec) => (spec.passed ? [] : showStory(spec, report, style))),
    ...(report.hazards ?? []).flatMap((hazard) =>
      hazard.passed ? [] : showHazardStory(hazard, report, style),
    ),
  ];
}
