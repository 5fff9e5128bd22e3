import { ModelError } from "../../automata/model/errors.ts";
import type { Model } from "../../automata/model/model.ts";
import type { Span } from "../../automata/model/span.ts";
import { formatOfSource } from "../../grammar/formats/read-foreign.ts";
import { Findings } from "../../grammar/input/findings.ts";
import { parseStatements } from "../../grammar/parse/parse.ts";
import { blankComments, splitStatements } from "../../grammar/parse/split-statements.ts";
import { textOf, wholeOf } from "../../grammar/parse/syntax.ts";
import { expand } from "../../grammar/templates/expand.ts";
import type { Design, Edits } from "./protocol.ts";
import { readDesign } from "./read-design.ts";

/** The file for new lines, where the model has none in `.des`. */
const ADDED_FILE = "added.des";

/** The design with the lines of some advice in it, and without the declarations that they replace. */
export function applyAdvice(design: Design, edits: Edits): Design {
  try {
    for (const { lines, merged = [] } of edits) {
      if (lines[0].startsWith("estimate ")) design = withEstimates(design, lines);
      else for (const line of lines) design = withLine(design, line);
      // A merged `spec` stands beside its faults, and a merged `fault` in their place.
      for (const name of lines[0].startsWith("fault ") ? merged : [])
        design = without(design, spanNamed(readDesign(design).specs, name));
    }
    readDesign(design);
    return design;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    throw new ModelError([
      {
        message: `this change must be made by hand: ${error.problems[0].message}`,
        hint: "nothing was changed; the advice says what to write",
      },
    ]);
  }
}

function spanNamed(
  items: readonly { readonly name: string; readonly span?: Span }[],
  name: string,
): Span | undefined {
  return items.find((item) => item.name === name)?.span;
}

/** Where the model declares what a line declares. */
function rivalOf(model: Model, line: string): Span | undefined {
  const findings = new Findings();
  const [statement] = expand(
    parseStatements({ file: ADDED_FILE, text: line }, findings),
    new Map(),
    findings,
  );
  findings.throwIfAny();
  switch (statement.kind) {
    case "events":
      return spanNamed(model.events, statement.names[0].text);
    case "signal":
      return spanNamed(
        model.sensors.flatMap(({ reads }) => reads ?? []),
        statement.name.text,
      );
    case "estimate":
      return spanNamed(model.estimates, statement.name.text);
    case "spec":
      // A line at the top overrides the specification of a component.
      return model.components.some(({ name }) => statement.name.text.startsWith(`${name}.`))
        ? undefined
        : spanNamed(model.specs, statement.name.text);
    case "bound":
      return model.faultBound?.span;
    default:
      return undefined;
  }
}

/** The lines take the places of the estimates that they declare anew, in their own order, and each keeps its comment. */
function withEstimates(design: Design, lines: readonly string[]): Design {
  const model = readDesign(design);
  const rivals = lines.map((line) => rivalOf(model, line));
  const commentAfter = (span: Span): string =>
    /^[ \t]*(#|\/\/).*/.exec(span.source.text.slice(statementAround(span).end))?.[0] ?? "";
  const written = lines.map((line, index) => line + (rivals[index] ? commentAfter(rivals[index]) : ""));
  const places = model.estimates.flatMap(({ span }) => (span && rivals.includes(span) ? span : []));
  const changes = places.map((span, index): [Span, string] => {
    const statement = statementAround(span);
    return [{ ...statement, end: statement.end + commentAfter(span).length }, written[index]];
  });
  return written.slice(places.length).reduce(appended, replaced(design, changes));
}

function statementAround(span: Span): Span {
  if (span.instance !== undefined)
    throw new ModelError([{ message: "a loop or a template declares what it replaces" }]);
  const statements = splitStatements(wholeOf(span.source), new Findings());
  return statements.find((statement) => statement.span.end > span.start)?.span ?? span;
}

/** The name with one of its commas, if it is in a list of declarations with others. */
function itemAround(span: Span): Span | undefined {
  const statement = statementAround(span);
  const text = blankComments(textOf(statement));
  if (!/^((un)?observable|fault\s+each)\s/.test(text)) return undefined;
  if (textOf(span).includes("*") && !textOf(span).includes('"'))
    throw new ModelError([{ message: "a pattern declares what it replaces" }]);
  const [before, after] = [
    text.slice(0, span.start - statement.start),
    text.slice(span.end - statement.start),
  ];
  const [preceding, following] = [/,\s*$/.exec(before), /^\s*,\s*/.exec(after)];
  if (following) return { ...span, end: span.end + following[0].length };
  return preceding ? { ...span, start: span.start - preceding[0].length } : undefined;
}

/** The spans are of one reading of the design, and in the order of their text. */
function replaced(design: Design, changes: readonly (readonly [Span, string])[]): Design {
  const files = design.files.map((one) => {
    const own = changes.filter(([{ source }]) => source.file === one.file);
    const text = own.reduceRight(
      (all, [{ start, end }, part]) => all.slice(0, start) + part + all.slice(end),
      own.at(0)?.[0].source.text ?? one.text,
    );
    return { file: one.file, text };
  });
  return { ...design, files };
}

function without(design: Design, span: Span | undefined): Design {
  if (!span) return design;
  const part = itemAround(span) ?? statementAround(span);
  const isWholeLine = part.source.text[part.start - 1] === "\n" && part.source.text[part.end] === "\n";
  return replaced(design, [[{ ...part, end: part.end + +isWholeLine }, ""]]);
}

function withLine(design: Design, line: string): Design {
  const rival = rivalOf(readDesign(design), line);
  if (rival && formatOfSource(rival.source) === "des") {
    const [statement, item] = [statementAround(rival), itemAround(rival)];
    if (!item) return replaced(design, [[statement, line]]);
    const { text } = rival.source;
    const end = `${text}\n`.indexOf("\n", statement.end);
    // A comment can stand between the name and its comma.
    const comments =
      (text.slice(item.start, rival.start) + text.slice(rival.end, item.end)).match(/(#|\/\/).*/g) ?? [];
    return replaced(design, [
      [{ ...item, end }, `${[text.slice(item.end, end), ...comments].join(" ")}\n${line}`],
    ]);
  }
  return appended(design, line);
}

function appended({ files, roots }: Design, line: string): Design {
  const index = files.slice(0, roots).findLastIndex((one) => formatOfSource(one) === "des");
  if (index < 0)
    return { roots: roots + 1, files: files.toSpliced(roots, 0, { file: ADDED_FILE, text: `${line}\n` }) };
  return {
    roots,
    files: files.with(index, {
      ...files[index],
      text: `${files[index].text.replace(/\n?$/, "\n")}${line}\n`,
    }),
  };
}
