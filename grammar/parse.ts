import type { Source, Span } from "../automata/span.ts";
import type { Findings } from "./findings.ts";
import { listItems } from "./formula-builder.ts";
import { parseStatement } from "./match.ts";
import { readPlainTransition } from "./plain-transition.ts";
import { blankComments, splitStatements, type Statement } from "./split-statements.ts";
import { buildMember, buildStatement } from "./statement-builder.ts";
import { textOf, wholeOf, type FormulaSyntax, type MemberSyntax, type StatementSyntax } from "./syntax.ts";

/** Past this many errors the text is hardly a model, and each further one is slow to describe. */
const MOST_SYNTAX_ERRORS = 100;

/** Parses a `.des` text one statement at a time, which keeps Ohm's memory small and lets errors stay local. */
export function parseStatements(source: Source, findings: Findings): StatementSyntax[] {
  const parsed: StatementSyntax[] = [];
  let block: { header: Span; members: MemberSyntax[] } | undefined;
  const reportUnclosed = (): void => {
    if (block)
      findings.add(block.header, "this component is never closed", "add a line with `}` after its last line");
  };
  for (const statement of joinLoneBraces(splitStatements(wholeOf(source), findings))) {
    const { text, span } = statement;
    if (findings.count >= MOST_SYNTAX_ERRORS) return parsed;
    if (text === "}") {
      if (!block)
        findings.add(
          span,
          "this `}` closes nothing",
          "remove it, or start a component with `component Name {`",
        );
      block = undefined;
    } else if (block && !/^component\s.*\{$/s.test(text)) {
      const member =
        readPlainTransition(statement) ?? parseStatement(statement, "Member", findings, buildMember);
      if (member) block.members.push(member);
    } else {
      reportUnclosed();
      const syntax = parseStatement(statement, "Statement", findings, buildStatement);
      if (syntax) parsed.push(syntax);
      // A header with a mistake still opens a block, or every line in it would be an error too.
      const opensBlock = text.endsWith("{") || /^component\b/.test(text);
      block = opensBlock
        ? { header: span, members: syntax?.kind === "component" ? syntax.members : [] }
        : undefined;
    }
  }
  reportUnclosed();
  return parsed;
}

/** Lets `{` stand on the line below its header. */
function joinLoneBraces(statements: readonly Statement[]): Statement[] {
  const joined: Statement[] = [];
  for (const statement of statements) {
    const header = statement.text === "{" ? joined.pop() : undefined;
    if (!header) joined.push(statement);
    else {
      const span = { ...header.span, end: statement.span.end };
      joined.push({ ...header, span, text: `${header.text.padEnd(span.end - span.start - 1)}{` });
    }
  }
  return joined;
}

/** Parses a span that holds one formula, or several with commas between them, as from a command line. */
export function parseFormulas(span: Span, rule: "Formula" | "Formulas", findings: Findings): FormulaSyntax[] {
  const isBroken = splitStatements(span, findings).some((part) => part.isBroken);
  return (
    parseStatement({ span, text: blankComments(textOf(span)), isBroken }, rule, findings, (node, build) =>
      (rule === "Formula" ? [node] : listItems(node)).map((item) => build.formula(item)),
    ) ?? []
  );
}
