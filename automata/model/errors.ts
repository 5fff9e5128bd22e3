import { counted, escapeUnprintable } from "./names.ts";
import { listSteps, type Run } from "./run.ts";
import { lineAt, positionOf, type Position, type Span } from "./span.ts";

/** One thing that is wrong with the input. It has a position unless it concerns no place in a file. */
export interface Problem extends Partial<Position> {
  message: string;
  /** Inside a template or a loop: which instance of it. */
  instance?: string;
  /** A likely fix. */
  hint?: string;
  /** The run that leads to the problem. */
  run?: Run;
}

/** A problem as the code that finds it knows it. */
export interface Finding extends Pick<Problem, "message" | "hint" | "run"> {
  span?: Span;
}

export const MOST_PROBLEMS_SHOWN = 50;
const CONTEXT_WIDTH = 60;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** The columns that a text takes in a terminal. */
export function textWidth(text: string): number {
  return Array.from(text.replace(/\p{Mn}/gu, "").replace(WIDE, "  ")).length;
}

function underline(span: Span): string[] {
  const { line, before, after } = lineAt(span);
  const printable = (text: string): string => escapeUnprintable(text.replaceAll("\t", "  "));
  const head = printable(before.length > CONTEXT_WIDTH ? `...${before.slice(-CONTEXT_WIDTH)}` : before);
  const tail = after.length > CONTEXT_WIDTH ? `${after.slice(0, CONTEXT_WIDTH)}...` : after;
  const carets = "^".repeat(Math.max(1, textWidth(printable(tail.slice(0, span.end - span.start)))));
  return [
    `${line} | ${head}${printable(tail)}`,
    `${" ".repeat(String(line).length)} | ${" ".repeat(textWidth(head))}${carets}`,
  ];
}

export function showPosition({ file, line, column }: Position): string {
  return `${escapeUnprintable(file)}:${line}:${column}`;
}

function showFinding({ message, hint, run, span }: Finding): string {
  return [
    `${span ? `${showPosition(positionOf(span))}: ` : ""}error: ${message}`,
    ...(span?.source.text ? underline(span) : []),
    ...(span?.instance ? [`in: ${span.instance}`] : []),
    ...(run ? ["after this run:", ...listSteps(run).map((line) => `  ${line}`)] : []),
    ...(hint ? [`hint: ${hint}`] : []),
  ].join("\n  ");
}

/** The input is wrong. The message shows each problem with its line, a caret and a likely fix. */
export class ModelError extends Error {
  override readonly name = "ModelError";
  /** The problems, in the order in which they stand in the input. */
  readonly problems: readonly Problem[];

  constructor(findings: readonly Finding[]) {
    const sources = [...new Set(findings.map(({ span }) => span?.source))];
    const sorted = findings.toSorted(
      ({ span: a }, { span: b }) =>
        sources.indexOf(a?.source) - sources.indexOf(b?.source) || (a?.start ?? 0) - (b?.start ?? 0),
    );
    const shown = sorted.slice(0, MOST_PROBLEMS_SHOWN).map(showFinding);
    if (sorted.length > shown.length)
      shown.push(`... and ${counted(sorted.length - shown.length, "more error")}`);
    super(shown.join("\n\n"));
    this.problems = sorted.map(({ span, ...problem }) => ({
      ...(span && positionOf(span)),
      ...(span?.instance && { instance: span.instance }),
      ...problem,
    }));
  }
}

/** What a user is told of an error that is neither wrong input nor a limit. */
export function showBug(message: string): string {
  return `no answer: ltl-diagnoser has a bug (${message})\n  hint: please report it, with the model`;
}

/** Checks the numbers among a caller's options. */
export function expectAtLeast(least: number, options: Record<string, number>): void {
  for (const [name, value] of Object.entries(options)) {
    if (!(value >= least))
      throw new ModelError([{ message: `${name} must be ${least} or more, not ${value}` }]);
  }
}

/** The analysis reached a limit, so there is no answer. */
export class LimitError extends Error {
  override readonly name = "LimitError";
  /** The option that sets the limit. */
  readonly limit: "maxStates" | "timeout";
  /** What the analysis was doing. */
  readonly stage: string;
  /** The number of states that the stage had reached. */
  readonly states: number;

  constructor(message: string, limit: LimitError["limit"], stage: string, states: number) {
    super(message);
    this.limit = limit;
    this.stage = stage;
    this.states = states;
  }
}
