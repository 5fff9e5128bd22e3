// Colours and completion for `.des` in CodeMirror.
import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { EditorState, type Extension, type Range } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { tokensOf } from "../colours.ts";
import type { Completion } from "../protocol.ts";

const KEYWORDS =
  `alphabet assume component const controllable deadlock enabled estimate exists fair fault forall hazard import initial initially
invariant observable prefer prop reads sensor signal site spec state uncontrollable unobservable var when`.split(
    /\s+/,
  );
const WORD = /[\p{L}\p{N}_.]*$/u;
const LONGEST_COLOURED_LINE = 2000;

const colours = EditorView.decorations.of(({ state, visibleRanges }) => {
  const marks: Range<Decoration>[] = [];
  for (const { from: start, to: end } of visibleRanges)
    for (let number = state.doc.lineAt(start).number; number <= state.doc.lineAt(end).number; number++) {
      const line = state.doc.line(number);
      for (const { from, to, scope } of tokensOf(line.text.slice(0, LONGEST_COLOURED_LINE)))
        marks.push(
          Decoration.mark({ class: scope.replaceAll(".", " ") }).range(line.from + from, line.from + to),
        );
    }
  return Decoration.set(marks, true);
});

/** `names` are those of the last model that could be read. The words of the text stand in for what has been declared since. */
function complete(
  { state, pos, explicit }: CompletionContext,
  names: readonly Completion[],
): CompletionResult | null {
  const line = state.doc.lineAt(pos);
  const before = line.text.slice(0, pos - line.from).slice(-LONGEST_COLOURED_LINE);
  const typed = WORD.exec(before)?.[0] ?? "";
  if ((!explicit && !/^\D/.test(typed)) || tokensOf(before).at(-1)?.scope.startsWith("comment")) return null;
  const others = state.doc.sliceString(0, pos - typed.length) + state.doc.sliceString(pos);
  const words = others.replace(/".*?"|(#|\/\/).*/g, "").match(/[\p{L}_][\p{L}\p{N}_]+/gu) ?? [];
  const options = [
    ...words.map((label) => ({ label })),
    ...KEYWORDS.map((label) => ({ label, detail: "keyword" })),
    ...names,
  ];
  return {
    from: pos - typed.length,
    options: [...new Map(options.map((option) => [option.label, option])).values()],
    validFor: /^[\p{L}\p{N}_.]*$/u,
  };
}

export function desSupport(names: () => readonly Completion[]): Extension {
  return [
    colours,
    // Nothing is chosen at first, so that Enter after a new name still ends the line.
    autocompletion({
      override: [(context): CompletionResult | null => complete(context, names())],
      icons: false,
      selectOnOpen: false,
    }),
    EditorState.languageData.of(() => [{ commentTokens: { line: "#" } }]),
  ];
}
