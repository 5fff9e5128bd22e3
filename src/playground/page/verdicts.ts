import type { Reply } from "../protocol.ts";
import type { Editor } from "./editor.ts";
import { element, notify, onClick } from "./elements.ts";
import { Lane } from "./lane.ts";

/** The report on what the editor holds. One on an earlier text is dimmed, and cannot be used. */
export class Verdicts {
  readonly #editor: Editor;
  readonly #lane = new Lane();
  #report: Extract<Reply, { kind: "report" }> | undefined;

  constructor(editor: Editor) {
    this.#editor = editor;
    onClick("#report", (target, event) => {
      const [button, link] = [target.closest<HTMLElement>("[data-offer]"), target.closest("a")];
      if (button) this.#apply(Number(button.dataset.offer));
      if (!link || event.defaultPrevented) return;
      // The fragment of the address holds the model.
      event.preventDefault();
      const [, source, line] = /^#line-(\d+)-(\d+)$/.exec(link.hash) ?? [];
      if (line && this.#report) editor.goTo(this.#report.sources[Number(source)], Number(line));
      else requestAnimationFrame(() => document.getElementById(link.hash.slice(1))?.scrollIntoView());
    });
  }

  outdate(): void {
    this.#lane.cancel();
    element("#report").inert = true;
    element("#status").textContent = "checking…";
  }

  check(): void {
    const [editor, status, failure] = [this.#editor, element("#status"), element("#failure")];
    let summary = "";
    this.#lane.ask({ kind: "check", design: editor.design }, (reply) => {
      if (reply.kind === "names") editor.names = reply.names;
      else if (reply.kind === "progress") status.textContent = `${summary && `${summary}; `}${reply.text}…`;
      else if (reply.kind === "done") status.textContent = summary;
      else if (reply.kind === "report" || reply.kind === "failure") {
        editor.mark(reply.remarks);
        failure.hidden = reply.kind === "report";
        failure.textContent = reply.kind === "report" ? "" : reply.text;
        summary =
          reply.kind === "report"
            ? reply.summary
            : reply.remarks.length > 0
              ? "✗ the model has errors"
              : "no answer";
        if (reply.kind === "report") this.#show(reply);
        else element("#verdicts").scrollTop = 0;
      }
    });
  }

  #show(report: Extract<Reply, { kind: "report" }>): void {
    const holder = element("#report");
    const titleOf = (story: Element): string | null | undefined =>
      story.querySelector("summary")?.textContent;
    const opened = Array.from(holder.querySelectorAll(".story[open]"), titleOf);
    this.#report = report;
    holder.innerHTML = report.html;
    holder.inert = false;
    for (const story of holder.querySelectorAll<HTMLDetailsElement>(".story"))
      story.open ||= opened.includes(titleOf(story));
  }

  #apply(offer: number): void {
    const edits = this.#report?.offers[offer] ?? [];
    let changed: Extract<Reply, { kind: "design" }> | undefined;
    this.#lane.ask({ kind: "apply", design: this.#editor.design, edits }, (reply) => {
      if (reply.kind === "failure") notify(reply.text);
      else if (reply.kind === "design") changed = reply;
      else if (reply.kind === "done" && changed) this.#editor.change(changed.design);
    });
  }
}
