import { showPosition } from "../../../automata/model/errors.ts";
import type { Model } from "../../../automata/model/model.ts";
import { showNumber } from "../../../automata/model/names.ts";
import type { Source } from "../../../automata/model/span.ts";
import type { Chapter, Pointer, Suspects } from "../story/blame.ts";
import { markup, prose, type Content, type Html } from "./html.ts";
import { writeDocument } from "./write-document.ts";

/** Of a longer file, only the lines around the suspects are shown. */
const WHOLE_UP_TO = 400;
const LINES_AROUND = 3;
const MOST_LISTED = 200;

const SHADES = `
.source li[style] { background: color-mix(in srgb, var(--bad) calc(var(--suspicion) * 45%), transparent); }

.suspects code { overflow-wrap: anywhere; }
.suspects > li { margin-bottom: 0.5rem; }
`;

/** One page without scripts, with the suspects and the source shaded by how much each line is suspected. */
export function writeLocationPage({ sources }: Model, chapters: readonly Chapter[]): string {
  const title = `Lines to blame in ${sources.map(({ file }) => file).join(", ")}`;
  return writeDocument(
    { title, style: SHADES },
    markup`<main>
<h1>${title}</h1>
${chapters.map((chapter, index) => writeChapter(chapter, sources, `part-${index}`))}
</main>`,
  );
}

function writeChapter({ title, sentences, lists }: Chapter, sources: readonly Source[], id: string): Html {
  const idOf = (file: string, line: number): string =>
    `${id}-${sources.findIndex((one) => one.file === file)}-${line}`;
  const writePointer = ({ position, source, remark, text }: Pointer): Html =>
    markup`<div>${position && markup`<a href="#${idOf(position.file, position.line)}">${showPosition(position)}</a> `}<code>${source}</code>${remark && markup`<small>${prose(remark)}</small>`}${text && markup`<code class="good">${text.replace(/\s+/g, " ")}</code>`}</div>`;
  const writeList = ({ lead, items, most }: Suspects): Html => {
    const listed = (from: number, to: number): Html =>
      markup`<ol class="suspects" start="${from + 1}">${items.slice(from, to).map((item) => markup`<li>${item.map(writePointer)}</li>\n`)}</ol>`;
    const more = Math.min(items.length, MOST_LISTED) - most;
    return markup`<p>${prose(lead)}</p>${listed(0, most)}${more > 0 && markup`<details><summary>${showNumber(more)} more</summary>${listed(most, MOST_LISTED)}</details>`}`;
  };
  const pointers = lists.flatMap(({ items }) => items.slice(0, MOST_LISTED).flat());
  return markup`${title && markup`<h2>${prose(title)}</h2>`}${sentences.map((text) => markup`<p>${prose(text)}</p>`)}
${lists.length > 0 && markup`<div class="summary"><section>${lists.map(writeList)}</section><section>${sources.map((source) => writeShaded(source, pointers, idOf))}</section></div>`}\n`;
}

function writeShaded(
  { file, text }: Source,
  pointers: readonly Pointer[],
  idOf: (file: string, line: number) => string,
): Content {
  const shades = new Map<number, number>();
  for (const { position, suspicion } of pointers)
    if (position?.file === file)
      shades.set(position.line, Math.max(suspicion, shades.get(position.line) ?? 0));
  if (shades.size === 0) return "";
  const lines = text.trimEnd().replaceAll("\t", "    ").split("\n");
  const near = new Set(
    [...shades.keys()].flatMap((line) =>
      Array.from({ length: 2 * LINES_AROUND + 1 }, (_, i) => line - LINES_AROUND + i),
    ),
  );
  const items = lines.map((line, index): Content => {
    const [number, shade] = [index + 1, shades.get(index + 1)];
    if (lines.length > WHOLE_UP_TO && !near.has(number)) return "";
    const suspicion = shade ? (shade ** 3).toFixed(2) : undefined;
    return markup`<li value="${number}" id="${idOf(file, number)}"${suspicion && markup` style="--suspicion: ${suspicion}"`}>${line || " "}</li>`;
  });
  return markup`<h3>${file}</h3><p><small>The stronger the shade, the more a line is suspected.</small></p><ol class="source">${items}</ol>`;
}
