import { showPosition } from "../../../automata/model/errors.ts";
import type { Model } from "../../../automata/model/model.ts";
import { counted, showName } from "../../../automata/model/names.ts";
import { listSteps } from "../../../automata/model/run.ts";
import type { Position } from "../../../automata/model/span.ts";
import type { Report, SpecReport, Warning } from "../../report/report.ts";
import type { Renderer } from "../drawings/render-svg.ts";
import { estimatorOutcomeOf, estimatorScenes, NEVER_STUCK, STUCK_OUTCOME } from "../story/estimator.ts";
import { hazardOutcomeOf, hazardScenes, showHazardOutcome, showHazardVerdict } from "../story/hazards.ts";
import { exampleOf } from "../story/overview.ts";
import { showSitesAlone } from "../story/sites.ts";
import { outcomeOf, scenesOf, type Scene } from "../story/story.ts";
import { showDelay, showOutcome, showSize, showVerdict } from "../story/summary.ts";
import { ComponentDrawings } from "./component-drawings.ts";
import { markup, prose, writeLines, type Content, type Html } from "./html.ts";
import { writeAdvice, writeOverview, type Offer } from "./write-overview.ts";
import { writeScene } from "./write-scene.ts";

/** What opens on demand, for a specification, a hazard or the estimator. */
interface Story {
  readonly id: string;
  readonly outcome: string;
  readonly position?: Position;
  readonly scenes: readonly Scene[];
  readonly advice: Content;
}

/** The summary and the traces, for the page and the playground. A position links to `#line-SOURCE-LINE`. */
export async function writeReport(
  model: Model,
  report: Report,
  startRenderer: () => Promise<Renderer>,
  offer: Offer = () => false,
): Promise<Html> {
  const { model: size, mask, specs, warnings, maxDelay, overview, hazards = [], estimator } = report;
  const drawings = new ComponentDrawings(model);
  const link = (position: Position | undefined): Content => {
    if (!position) return "";
    const source = model.sources.findIndex(({ file }) => file === position.file);
    return source < 0
      ? showPosition(position)
      : markup`<a href="#line-${source}-${position.line}">${showPosition(position)}</a>`;
  };
  const writeWarning = ({ position, message, hint, run }: Warning): Html =>
    markup`<p><strong>Warning</strong> ${link(position)}: ${prose(message)}. Hint: ${prose(hint)}.</p>${run && writeLines(listSteps(run))}`;
  const examples = new Map(overview?.groups.map((group) => [group.example?.spec, exampleOf(group, report)]));
  const told = specs.filter((spec) => scenesOf(spec, report).length > 0);
  const ids = new Map(
    specs.flatMap((spec, index) => (told.includes(spec) ? [[spec.name, `spec-${index}`]] : [])),
  );
  const linkTo = (name: string): Content =>
    ids.has(name) ? markup`<a class="name" href="#${ids.get(name)}">${showName(name)}</a>` : showName(name);
  const writeStory = (story: Story, isOpen: boolean): Html =>
    markup`<details class="story" id="${story.id}"${isOpen && markup` open`}><summary>${story.outcome}</summary>
<p>${link(story.position)}${story.advice && markup` · <a href="#${story.id}-advice">to the advice</a>`}</p>${story.scenes.map((scene, index) => writeScene(scene, `${story.id}-${index}`, mask, drawings, link))}<div id="${story.id}-advice">${story.advice}</div></details>\n`;
  const stories = told.map((spec) =>
    writeStory(
      {
        id: `spec-${specs.indexOf(spec)}`,
        outcome: showOutcome(spec, maxDelay),
        position: spec.position,
        scenes: scenesOf(examples.get(spec.name) ?? spec, report),
        advice: spec.advice && writeAdvice(spec.advice, outcomeOf, offer),
      },
      told.length === 1,
    ),
  );
  hazards.forEach((hazard, index) => {
    if (!hazard.witness) return;
    const id = `hazard-${index}`;
    ids.set(hazard.name, id);
    stories.push(
      writeStory(
        {
          id,
          outcome: showHazardOutcome(hazard),
          position: hazard.position,
          scenes: hazardScenes(hazard),
          advice: hazard.advice && writeAdvice(hazard.advice, hazardOutcomeOf, offer),
        },
        stories.length === 0,
      ),
    );
  });
  if (estimator?.stuck)
    stories.push(
      writeStory(
        {
          id: "estimator",
          outcome: STUCK_OUTCOME,
          position: estimator.position,
          scenes: estimatorScenes(estimator, mask),
          advice: estimator.advice && writeAdvice(estimator.advice, estimatorOutcomeOf, offer),
        },
        stories.length === 0,
      ),
    );
  const figures = stories.length > 0 ? drawings.figures(await startRenderer()) : [];
  const listed = overview ? specs.filter(({ passed, delay }) => passed || delay) : specs;
  return markup`<p>${showSize(size)}</p>
${overview && writeOverview(report, overview, linkTo, offer)}
${
  listed.length > 0 &&
  markup`<div class="scroll"><table class="verdicts">
<thead><tr><th scope="col">specification</th><th scope="col">verdict</th><th scope="col">delay</th></tr></thead>
<tbody>${listed.map((spec) => writeVerdict(spec, linkTo(spec.name)))}</tbody>
</table></div>`
}
${
  hazards.length > 0 &&
  markup`<div class="scroll"><table class="verdicts">
<thead><tr><th scope="col">hazard</th><th scope="col">verdict</th></tr></thead>
<tbody>${hazards.map((hazard) => markup`<tr><th scope="row">${linkTo(hazard.name)}</th><td class="${hazard.witness ? "bad" : "good"}">${hazard.witness ? "✗" : "✓"} ${showHazardVerdict(hazard)}</td></tr>\n`)}</tbody>
</table></div>`
}
${estimator && (estimator.stuck ? markup`<p class="bad">✗ <a href="#estimator">${STUCK_OUTCOME}</a></p>` : markup`<p class="good">✓ ${NEVER_STUCK}</p>`)}
${warnings.map(writeWarning)}
${
  stories.length > 0 &&
  markup`<h2>Traces</h2>
<p>In a timeline, a shaded value differs between the runs, and each value leads to the step that set it. In a drawing, a dashed transition is hidden. With scripts on, step with the buttons, the ← and → keys, or a click on a row.</p>
${stories}
<h2>The model</h2>
<details><summary>${figures.length < drawings.count && `${figures.length} of `}${counted(drawings.count, "component")}</summary><div class="figures">${figures}</div></details>`
}`;
}

function writeVerdict(spec: SpecReport, name: Content): Html {
  const [kind, sign] = spec.verdict === "diagnosable" && spec.passed ? ["good", "✓"] : ["bad", "✗"];
  return markup`<tr><th scope="row">${name}</th><td class="${kind}">${sign} ${showVerdict(spec)}</td><td>${[showDelay(spec), showSitesAlone(spec) ?? []].flat().join("; ")}</td></tr>\n`;
}
