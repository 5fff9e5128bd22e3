import type { Editor } from "./editor.ts";
import { element, onClick } from "./elements.ts";
import { Lane } from "./lane.ts";

/** The view in which the plant is played. After an edit, the run is taken again as far as it still goes. */
export class Play {
  readonly #editor: Editor;
  readonly #lane = new Lane();
  #keys: readonly string[] = [];

  constructor(editor: Editor) {
    this.#editor = editor;
    const take = (button: HTMLElement | null | undefined): void => {
      if (button?.dataset.key !== undefined && !this.#lane.isBusy && !element("#situation").inert)
        this.show([...this.#keys, button.dataset.key]);
    };
    onClick("#situation", (target) => take(target.closest<HTMLElement>("[data-key]")));
    onClick("#restart", () => this.show([]));
    onClick("#back", () => this.show(this.#keys.slice(0, -1)));
    onClick("#wander", () => {
      const steps = document.querySelectorAll<HTMLElement>("[data-key].plain");
      take(steps[Math.floor(Math.random() * steps.length)]);
    });
  }

  outdate(): void {
    this.#lane.cancel();
    element("#situation").inert = true;
  }

  show(keys = this.#keys): void {
    this.#keys = keys;
    if (element("#play").hidden) return;
    const holder = element("#situation");
    const hadFocus = holder.contains(document.activeElement);
    this.#lane.ask({ kind: "play", design: this.#editor.design, keys }, (reply) => {
      if (reply.kind === "done") return;
      holder.inert = false;
      if (reply.kind === "situation") [holder.innerHTML, this.#keys] = [reply.html, reply.keys];
      else if ("text" in reply)
        holder.replaceChildren(Object.assign(document.createElement("pre"), { textContent: reply.text }));
      element<HTMLButtonElement>("#wander").disabled = !holder.querySelector("[data-key].plain");
      if (hadFocus) holder.querySelector("button")?.focus({ preventScroll: true });
    });
  }
}
