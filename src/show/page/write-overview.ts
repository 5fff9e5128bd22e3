import { showName } from "../../../automata/model/names.ts";
import type { Advice, Group, Overview, Report, SpecReport } from "../../report/report.ts";
import {
  alternativesOf,
  alternativesTitle,
  introduce,
  PLAN_TITLE,
  showCures,
  showUncured,
  STATUS_WORDS,
} from "../story/overview.ts";
import { ADVICE_TITLE, NO_ADVICE } from "../story/story.ts";
import { markup, prose, writeLines, type Content, type Html } from "./html.ts";

/** The table grows with the square of this. */
const MOST_FAULTS_IN_TABLE = 60;

/** What stands after a piece of advice. It gets that piece last, after the steps of a plan that come before it. */
export type Offer = (edits: readonly Pick<Advice, "lines" | "merged">[]) => Content;

/** The groups and the table of confusions, beside the plan. `link` leads to the trace of a specification. */
export function writeOverview(
  report: Report,
  overview: Overview,
  link: (name: string) => Content,
  offer: Offer,
): Html {
  const writeGroup = ({ status, specs, summary }: Group): Html =>
    markup`<tr><th scope="row" class="${status}">${STATUS_WORDS[status]}</th><td>${specs.map((name, index) => [index > 0 && ", ", link(name)])}${status !== "named" && markup`<br>${prose(summary)}`}</td></tr>\n`;
  return markup`<div class="summary"><section><h2>${introduce(overview)}</h2>
<div class="scroll"><table class="groups">${overview.groups.map(writeGroup)}</table></div>
${writeConfusions(report.specs, overview)}</section>
${overview.plan && markup`<section>${writePlan(report, offer)}</section>`}</div>`;
}

function writeConfusions(specs: readonly SpecReport[], { groups }: Overview): Content {
  const byName = new Map(specs.map((spec) => [spec.name, spec]));
  const rows = groups.flatMap(({ status, specs }) =>
    status === "named" || status === "masked"
      ? []
      : specs.map((name) => ({ name, status, confusedWith: byName.get(name)?.confusedWith ?? [] })),
  );
  const lookalikes = new Set(rows.flatMap(({ confusedWith }) => confusedWith));
  const columns = [...new Set([...rows.map(({ name }) => name), ...lookalikes])];
  if (lookalikes.size === 0 || columns.length > MOST_FAULTS_IN_TABLE) return false;
  const cell = (isConfused: boolean, isSettled: boolean): Html =>
    markup`<td>${isConfused ? "●" : isSettled ? "" : "·"}</td>`;
  return markup`<h2>Which can look like which</h2>
<div class="scroll"><table class="confusion">
<thead><tr><td></td>${["no fault", ...columns.map(showName)].map((name) => markup`<th scope="col"><span>${name}</span></th>`)}</tr></thead>
${rows.map(({ name, status, confusedWith }) => markup`<tr><th scope="row">${showName(name)}</th>${cell(status === "hidden", status === "noticed")}${columns.map((other) => (other === name ? markup`<td class="self"></td>` : cell(confusedWith.includes(other), status === "noticed")))}</tr>\n`)}</table></div>
<p><small>● A run with the row's fault can look, forever, like one with the column's instead.${rows.some(({ status }) => status !== "noticed") && " A small dot marks a pair that was not looked into."}</small></p>`;
}

function writeEdit(
  { message, lines, parts }: Pick<Advice, "message" | "lines" | "parts">,
  outcome: string,
  offered: Content,
): Html {
  const body = parts?.map((part) => markup`<div>${prose(part.message)}:</div>${writeLines(part.lines)}`);
  return markup`<li>${prose(message)}:${body ?? writeLines(lines)}${prose(outcome)}${offered}</li>`;
}

function writePlan(report: Report, offer: Offer): Content {
  const titled = (title: string, items: readonly Html[]): Content =>
    items.length > 0 && markup`<h2>${title}</h2><ol>${items}</ol>`;
  const uncured = showUncured(report);
  return [
    titled(
      PLAN_TITLE,
      report.overview?.plan?.map((step, index, plan) =>
        writeEdit(step, showCures(step), offer(plan.slice(0, index + 1))),
      ) ?? [],
    ),
    titled(
      alternativesTitle(report),
      alternativesOf(report).map(({ advice, outcome }) => writeEdit(advice, outcome, offer([advice]))),
    ),
    uncured !== undefined && markup`<p>${prose(uncured)}</p>`,
  ];
}

export function writeAdvice<One extends Pick<Advice, "message" | "lines">>(
  advice: readonly One[],
  outcomeOf: (one: One) => string,
  offer: Offer,
): Html {
  if (advice.length === 0) return markup`<p>${NO_ADVICE}</p>`;
  return markup`<h3>${ADVICE_TITLE}</h3><ol>${advice.map((one) => writeEdit(one, outcomeOf(one), offer([one])))}</ol>`;
}
