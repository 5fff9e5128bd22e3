import picocolors from "picocolors";
import { showPosition } from "../../../automata/model/errors.ts";
import { escapeUnprintable, showNumber } from "../../../automata/model/names.ts";
import type { Chapter, Pointer, Suspects } from "../story/blame.ts";
import { paragraph } from "./layout.ts";
import type { TextStyle } from "./show-scene.ts";

const LONGEST_SOURCE = 200;

export function showBlame(chapters: readonly Chapter[], style: TextStyle): string {
  const { bold } = picocolors.createColors(style.colour);
  return chapters
    .flatMap(({ title, position, sentences, lists }) => [
      ...(title ? [bold((position ? `${showPosition(position)}: ` : "") + title)] : []),
      ...(sentences.length > 0 ? [sentences.flatMap((text) => paragraph(text, "", "  ")).join("\n")] : []),
      ...lists.map((list) => showList(list, style).join("\n")),
    ])
    .join("\n\n");
}

function showList({ lead, items, most }: Suspects, { verbose, colour }: TextStyle): string[] {
  const { green } = picocolors.createColors(colour);
  const shown = verbose || items.length === most + 1 ? items : items.slice(0, most);
  const width = String(shown.length).length + 4;
  const indent = " ".repeat(width);
  const showPointer = ({ position, source, remark, text }: Pointer): string[] => [
    [position && showPosition(position), source && showSource(source)].filter(Boolean).join("  "),
    ...(remark ? paragraph(remark + (text ? ":" : ""), `${indent}  `) : []).map((line) => line.slice(width)),
    ...(text ? text.split("\n").map((line) => `    ${green(showSource(line))}`) : []),
  ];
  return [
    ...paragraph(lead, "", "  "),
    ...shown.flatMap((item, rank) =>
      item.flatMap(showPointer).map((line, i) => (i === 0 ? `${rank + 1}. `.padStart(width) : indent) + line),
    ),
    ...(shown.length < items.length
      ? [`  ... and ${showNumber(items.length - shown.length)} more, which --verbose lists`]
      : []),
  ];
}

function showSource(text: string): string {
  const line = escapeUnprintable(text.trim().replaceAll("\t", " "));
  return line.length > LONGEST_SOURCE ? `${line.slice(0, LONGEST_SOURCE)}...` : line;
}
