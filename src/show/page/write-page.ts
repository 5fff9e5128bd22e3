import type { Model } from "../../../automata/model/model.ts";
import type { Source } from "../../../automata/model/span.ts";
import type { Report } from "../../report/report.ts";
import type { Renderer } from "../drawings/render-svg.ts";
import { Html, markup, writeLines } from "./html.ts";
import { SCRIPT } from "./script.ts";
import { writeDocument } from "./write-document.ts";
import { writeReport } from "./write-report.ts";

/** A longer source has no line to link to, which keeps the page quick to open. */
const MOST_NUMBERED_LINES = 5_000;

/** One page that loads nothing, with the summary, the traces and the model's source. */
export async function writePage(
  model: Model,
  report: Report,
  startRenderer: () => Promise<Renderer>,
): Promise<string> {
  const title = `Diagnosability of ${model.sources.map(({ file }) => file).join(", ")}`;
  const allowed = `script-src 'sha256-${await sha256(SCRIPT)}'`;
  return writeDocument(
    { title, allowed },
    markup`<main>
<h1>${title}</h1>
${await writeReport(model, report, startRenderer)}
${model.sources.map(writeSource)}
</main>
<script>${new Html(SCRIPT)}</script>`,
  );
}

async function sha256(text: string): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return btoa(String.fromCharCode(...new Uint8Array(digest)));
}

function writeSource({ file, text }: Source, index: number): Html {
  const lines = text.trimEnd().replaceAll("\t", "    ").split("\n");
  const body =
    lines.length > MOST_NUMBERED_LINES
      ? writeLines(lines)
      : markup`<ol class="source">${lines.map((line, i) => markup`<li id="line-${index}-${i + 1}">${line}</li>`)}</ol>`;
  return markup`<details><summary>${file}</summary>${body}</details>\n`;
}
