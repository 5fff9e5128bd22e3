import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import type { Completion, Design, Remark } from "../protocol.ts";
import { desSupport } from "./des-support.ts";
import { element } from "./elements.ts";

/** The files of a design, one at a time. Each keeps its own history. */
export class Editor {
  names: readonly Completion[] = [];
  readonly #view: EditorView;
  readonly #onEdit: () => void;
  #states = new Map<string, EditorState>();
  #roots = 1;
  #shown = "";
  #remarks: readonly Remark[] = [];

  constructor(onEdit: () => void) {
    this.#onEdit = onEdit;
    this.#view = new EditorView({
      parent: element("#editor"),
      dispatchTransactions: (transactions, view): void => {
        view.update(transactions);
        this.#states.set(this.#shown, view.state);
        if (transactions.some(({ docChanged }) => docChanged)) onEdit();
      },
    });
  }

  get design(): Design {
    return {
      files: Array.from(this.#states, ([file, { doc }]) => ({ file, text: doc.toString() })),
      roots: this.#roots,
    };
  }

  get shown(): Design["files"][number] {
    return { file: this.#shown, text: this.#view.state.doc.toString() };
  }

  open({ files, roots }: Design): void {
    this.#states = new Map(files.map(({ file, text }) => [file, this.#stateFor(file, text)]));
    [this.#roots, this.#remarks, this.names] = [roots, [], []];
    this.#show(files[0].file);
  }

  /** Makes it another design by edits that can be undone, and shows the last of them. */
  change({ files, roots }: Design): void {
    let shown = files.some(({ file }) => file === this.#shown) ? this.#shown : files[0].file;
    const edited = files.map(({ file, text }): [string, EditorState] => {
      const state = this.#states.get(file) ?? this.#stateFor(file, "");
      const changes = difference(state.doc.toString(), text);
      if (!changes) return [file, state];
      shown = file;
      const selection = { anchor: changes.from, head: changes.from + changes.insert.length };
      return [file, state.update({ changes, selection, annotations: isolateHistory.of("full") }).state];
    });
    [this.#states, this.#roots, this.#remarks] = [new Map(edited), roots, []];
    this.#show(shown);
    this.#reveal(this.#view.state.selection.main);
    this.#onEdit();
  }

  goTo(file: string, line: number): void {
    this.#show(file);
    const { doc } = this.#view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    this.#reveal({ anchor: from, head: to });
  }

  mark(remarks: readonly Remark[]): void {
    this.#remarks = remarks;
    const { state } = this.#view;
    this.#view.dispatch(
      setDiagnostics(
        state,
        remarks.flatMap((remark) => (remark.file === this.#shown ? diagnosticOf(remark, state.doc) : [])),
      ),
    );
    const tabs = Array.from(this.#states.keys(), (file) => {
      const isWrong = remarks.some((remark) => remark.file === file && remark.severity === "error");
      const tab = Object.assign(document.createElement("button"), {
        textContent: file,
        className: isWrong ? "bad" : "",
        ariaPressed: String(file === this.#shown),
      });
      tab.addEventListener("click", () => (this.#show(file), this.#view.focus()));
      return tab;
    });
    element("#files").replaceChildren(...tabs);
  }

  #reveal(selection: { readonly anchor: number; readonly head: number }): void {
    this.#view.dispatch({ selection, effects: EditorView.scrollIntoView(selection.head, { y: "center" }) });
    this.#view.focus();
  }

  #show(file: string): void {
    const state = this.#states.get(file);
    if (!state) return;
    this.#shown = file;
    this.#view.setState(state);
    this.mark(this.#remarks);
  }

  #stateFor(file: string, doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        /\.(cif|dot|gv|gen|fsm|ft)$/i.test(file) ? [] : desSupport(() => this.names),
        lineNumbers(),
        lintGutter(),
        history(),
        highlightSpecialChars(),
        bracketMatching(),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "The text of the model" }),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      ],
    });
  }
}

/** What lies between the common start and the common end of two texts. */
function difference(before: string, given: string): { from: number; to: number; insert: string } | undefined {
  const after = given.replace(/\r\n?/g, "\n");
  if (before === after) return undefined;
  const shortest = Math.min(before.length, after.length);
  let [from, kept] = [0, 0];
  while (from < shortest && before[from] === after[from]) from++;
  while (from + kept < shortest && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { from, to: before.length - kept, insert: after.slice(from, after.length - kept) };
}

/** Underlines the word at a position, whose column counts code points. */
function diagnosticOf({ line: number = 1, column = 1, severity, message }: Remark, doc: Text): Diagnostic {
  const line = doc.line(Math.min(number, doc.lines));
  const start = Array.from(line.text)
    .slice(0, column - 1)
    .join("").length;
  const word = /^("[^"]*"|[\p{L}\p{N}_.]+|.?)/u.exec(line.text.slice(start))?.[0] ?? "";
  return { from: line.from + start, to: line.from + start + word.length, severity, message };
}
