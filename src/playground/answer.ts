// The work of the playground. It runs in a worker, and touches no page.
import type { Limits } from "../../automata/budget.ts";
import { LimitError, ModelError, showBug, type Problem } from "../../automata/model/errors.ts";
import { kept } from "../../automata/model/lists.ts";
import type { Model } from "../../automata/model/model.ts";
import { counted } from "../../automata/model/names.ts";
import { Player } from "../../diagnosability/simulation/player.ts";
import { writeName } from "../../grammar/formats/des/write-formula.ts";
import { check, startAnalysis } from "../check.ts";
import { generateAll, NotDiagnosableError } from "../generate.ts";
import { seal } from "../model.ts";
import type { Report } from "../report/report.ts";
import { svgRenderer, type Renderer } from "../show/drawings/render-svg.ts";
import { markup } from "../show/page/html.ts";
import { writePlay } from "../show/page/write-play.ts";
import { writeReport } from "../show/page/write-report.ts";
import { applyAdvice } from "./apply-advice.ts";
import type { Completion, Edits, Remark, Reply, Request } from "./protocol.ts";
import { readDesign } from "./read-design.ts";

/** A tab has less memory than a process, and ends without a word when that runs out. */
const MOST_STATES = 2_000_000;
const PROGRESS_EVERY_MS = 250;
const MOST_DRAWINGS_KEPT = 1000;

type Tell = (reply: Reply) => void;

let graphviz: Promise<Renderer> | undefined;
const drawings = new Map<string, string>();
let playing: { readonly design: string; readonly model: Model; readonly player: Player } | undefined;

/** Most edits and steps leave most drawings as they were. */
async function startRenderer(): Promise<Renderer> {
  const render = await (graphviz ??= svgRenderer());
  if (drawings.size > MOST_DRAWINGS_KEPT) drawings.clear();
  return (dot) => kept(drawings, dot, () => render(dot));
}

function limitsFor(tell: Tell): Limits {
  let toldAt = performance.now();
  return {
    maxStates: MOST_STATES,
    onProgress({ stage, states }): void {
      if (performance.now() < toldAt + PROGRESS_EVERY_MS) return;
      toldAt = performance.now();
      tell({ kind: "progress", text: `${stage}: ${counted(states, "state")}` });
    },
  };
}

function namesOf({ events, variables, components, props, signals }: Model): Completion[] {
  const called = (detail: string, names: Iterable<string>): Completion[] =>
    Array.from(names, (name) => ({ label: writeName(name), detail }));
  return [
    ...Object.entries({
      event: events,
      variable: variables,
      component: components,
      prop: props,
      signal: signals,
    }).flatMap(([detail, some]) =>
      called(
        detail,
        some.map(({ name }) => name),
      ),
    ),
    ...components.flatMap(({ name, states, labels }) => [
      ...states.map((state) => ({ label: `${writeName(name)}.${writeName(state)}`, detail: "state" })),
      ...called("label", labels.keys()),
    ]),
  ];
}

function remarkOf({ file, line, column, message, hint }: Problem, severity: Remark["severity"]): Remark {
  return { file, line, column, severity, message: hint ? `${message}\nhint: ${hint}` : message };
}

async function tellReport(model: Model, report: Report, tell: Tell): Promise<void> {
  const offers: Edits[] = [];
  const html = await writeReport(
    model,
    report,
    startRenderer,
    (edits) =>
      markup` <button data-offer="${offers.push(edits) - 1}">${edits.length > 1 ? `Apply steps 1 to ${edits.length}` : "Apply"}</button>`,
  );
  const all = [
    ...report.specs,
    ...(report.hazards ?? []),
    ...(report.estimator ? [{ passed: !report.estimator.stuck }] : []),
  ];
  tell({
    kind: "report",
    html: html.markup,
    summary: `${report.passed ? "✓" : "✗"} ${all.filter(({ passed }) => passed).length} of ${all.length} pass`,
    remarks: report.warnings.map((warning) => remarkOf({ ...warning, ...warning.position }, "warning")),
    sources: model.sources.map(({ file }) => file),
    offers,
  });
}

async function work(request: Request, tell: Tell): Promise<void> {
  const limits = limitsFor(tell);
  if (request.kind === "apply")
    return tell({ kind: "design", design: applyAdvice(request.design, request.edits) });
  if (request.kind === "play") {
    const design = JSON.stringify(request.design);
    if (playing?.design !== design) {
      const model = readDesign(request.design);
      playing = { design, model, player: new Player(startAnalysis(seal(model), limits)) };
    }
    const situation = playing.player.play(request.keys);
    return tell({
      kind: "situation",
      html: writePlay(playing.model, situation, await startRenderer()).markup,
      keys: situation.taken.map(({ key }) => key),
    });
  }
  const model = readDesign(request.design);
  if (request.kind === "generate") {
    const { language, allowUndiagnosable } = request;
    const sites = model.sites.length > 0 ? model.sites.map(({ name }) => name) : [undefined];
    const languages = language === "c" ? (["c", "h"] as const) : [language];
    const files = sites.flatMap((site, index) => {
      // A site's name may be one that no file can have.
      const stem = site === undefined ? "diagnoser" : `diagnoser-${/^\w+$/.test(site) ? site : index + 1}`;
      const { sources } = generateAll(
        seal(model),
        languages,
        { ...limits, allowUndiagnosable, site },
        `${stem}.h`,
      );
      return languages.map((ending, i) => ({
        file: `${stem}.${ending === "js" ? "mjs" : ending}`,
        text: sources[i],
      }));
    });
    return tell({ kind: "files", files });
  }
  tell({ kind: "names", names: namesOf(model) });
  // Advice can take far longer than the verdicts, so they do not wait for it.
  const report = check(seal(model), limits);
  await tellReport(model, report, tell);
  if (report.passed) return;
  tell({ kind: "progress", text: "looking for changes that would help" });
  try {
    await tellReport(model, check(seal(model), { maxStates: MOST_STATES, advice: true }), tell);
  } catch (error) {
    // The verdicts stand.
    if (!(error instanceof LimitError)) throw error;
  }
}

function failureOf(error: unknown): Reply {
  const text = error instanceof Error ? error.message : String(error);
  if (error instanceof ModelError)
    return { kind: "failure", text, remarks: error.problems.map((problem) => remarkOf(problem, "error")) };
  if (error instanceof NotDiagnosableError)
    return { kind: "failure", text, remarks: [], isUndiagnosable: true };
  const isTooLarge = error instanceof LimitError || error instanceof RangeError;
  return {
    kind: "failure",
    remarks: [],
    text: isTooLarge ? `${text}\nThe command line has more room than the playground.` : showBug(text),
  };
}

/** Its last reply is `done`. */
export async function answer(request: Request, tell: Tell): Promise<void> {
  try {
    await work(request, tell);
  } catch (error) {
    playing = undefined;
    tell(failureOf(error));
  }
  tell({ kind: "done" });
}
