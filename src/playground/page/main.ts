import type { Language } from "../../generate.ts";
import { toLink } from "../link.ts";
import type { Design } from "../protocol.ts";
import { Editor } from "./editor.ts";
import { download, element, notify, onClick } from "./elements.ts";
import { Lane } from "./lane.ts";
import { currentOrigin, isEditOf, outdatedEdit, savedEdit, saveEdit } from "./origins.ts";
import { Play } from "./play.ts";
import { Verdicts } from "./verdicts.ts";

const PAUSE_IN_TYPING_MS = 250;

const editor = new Editor(() => refresh(PAUSE_IN_TYPING_MS));
const [verdicts, play, generating] = [new Verdicts(editor), new Play(editor), new Lane()];
let origin: Design;
let timer: number | undefined;

function refresh(delay: number): void {
  element<HTMLButtonElement>("#revert").disabled = !saveEdit(origin, editor.design);
  verdicts.outdate();
  play.outdate();
  if (generating.isBusy) notify();
  generating.cancel();
  clearTimeout(timer);
  timer = setTimeout(() => (verdicts.check(), play.show()), delay);
}

async function open(): Promise<void> {
  notify();
  origin = await currentOrigin();
  editor.open(savedEdit(origin) ?? origin);
  const earlier = outdatedEdit(origin);
  if (earlier)
    notify("The model has changed on disk since you edited it here. This is the new text.", {
      offer: ["Show my edits instead", (): void => (notify(), editor.change(earlier))],
    });
  element("#report").replaceChildren();
  play.show([]);
  refresh(0);
}

function generate(allowUndiagnosable: boolean): void {
  const language = element<HTMLSelectElement>("#language").value as Language;
  notify("Generating…");
  generating.ask({ kind: "generate", design: editor.design, language, allowUndiagnosable }, (reply) => {
    if (reply.kind === "failure" && reply.isUndiagnosable)
      notify(`Nothing was generated, since ${reply.text}.`, {
        offer: ["Download anyway", (): void => generate(true)],
      });
    else if (reply.kind === "failure") notify(reply.text);
    else if (reply.kind === "files") {
      notify();
      reply.files.forEach(download);
    }
  });
}

async function share(): Promise<void> {
  const link = location.href.replace(/#.*/s, "") + (await toLink(editor.design));
  // Only a secure page has a clipboard, and the user may refuse it.
  const isCopied = await Promise.resolve()
    .then(() => navigator.clipboard.writeText(link))
    .then(
      () => true,
      () => false,
    );
  notify(
    `${isCopied ? "The link is copied" : "Copy this link"}. It holds the whole model, and works for whoever can open this address.`,
    { link },
  );
}

for (const view of ["verdicts", "play"])
  onClick(`#show-${view}`, () => {
    for (const other of ["verdicts", "play"]) {
      element(`#${other}`).hidden = other !== view;
      element(`#show-${other}`).ariaPressed = String(other === view);
    }
    play.show();
  });
onClick("#revert", () => editor.change(origin));
onClick("#save", () => download(editor.shown));
onClick("#share", () => void share());
onClick("#download", () => generate(false));
onClick("#dismiss", () => (generating.cancel(), notify()));
element("#examples").addEventListener(
  "change",
  ({ target }) => (location.hash = (target as HTMLSelectElement).value),
);
// Tabs with the same model keep in step, so that none writes over the edits of another.
addEventListener("storage", (event) => isEditOf(origin, event) && editor.change(savedEdit(origin) ?? origin));
addEventListener("hashchange", () => void open());
void open();
