import {
  accessSync,
  constants,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from "node:fs";
import { dirname, join } from "node:path";
import { ModelError } from "../../automata/model/errors.ts";
import { escapeUnprintable } from "../../automata/model/names.ts";
import { formatOfName } from "../../grammar/formats/read-foreign.ts";
import { unseal, type Model } from "../model.ts";
import { recipeOf } from "../recipe.ts";
import { withFile } from "./read-files.ts";

export interface Output {
  readonly path: string;
  readonly text: string;
}

function statOf(path: string): Stats | undefined {
  return withFile("write", path, () => statSync(path, { throwIfNoEntry: false }));
}

/** Whether a file holds the text already. A checkout may have turned its line ends into CRLF. */
export function isUpToDate({ path, text }: Output): boolean {
  if (!statOf(path)?.isFile()) return false;
  return withFile("read", path, () => readFileSync(path, "utf8")).replaceAll("\r\n", "\n") === text;
}

/** Refuses an output that exists with something in it, but without the mark of an earlier run. */
export function refuseUnlessMarked(path: string, mark: string, reason: string): void {
  const text = statOf(path)?.isFile() ? withFile("read", path, () => readFileSync(path, "utf8")) : "";
  if (text.trim() !== "" && !text.includes(mark))
    throw new ModelError([
      {
        message: `${escapeUnprintable(path)} ${reason}`,
        hint: "choose another name for the output, or move that file",
      },
    ]);
}

/** Checks the name that `--html` was given. */
export function refuseAsPage(model: Model, path: string | undefined, logs: readonly string[] = []): void {
  refuseToOverwrite(model, [path]);
  refuseAmong(logs, [path]);
  if (path !== undefined && formatOfName(path))
    throw new ModelError([
      { message: "--html names a model, not a page", hint: "write `--html report.html`" },
    ]);
}

export function refuseToOverwrite(model: Model, outputs: readonly (string | undefined)[]): void {
  refuseAmong([...unseal(model).sources.map(({ file }) => file), ...(recipeOf(model)?.files ?? [])], outputs);
}

/** Refuses an output that is one of some inputs. */
export function refuseAmong(inputs: readonly string[], outputs: readonly (string | undefined)[]): void {
  for (const path of outputs.filter((path) => path !== undefined)) {
    if (path.startsWith("-"))
      throw new ModelError([
        {
          message: `expected the name of an output, found ${escapeUnprintable(path)}`,
          hint: "start a name like that with `./`",
        },
      ]);
    const output = statOf(path);
    const isSame = (input: Stats | undefined): boolean =>
      input?.ino === output?.ino && input?.dev === output?.dev;
    if (!output?.isFile() || !inputs.map(statOf).some(isSame)) continue;
    throw new ModelError([
      { message: `the output ${escapeUnprintable(path)} is one of the inputs`, hint: "choose another name" },
    ]);
  }
}

/**
 * Replaces files whole or not at all: all are written beside their places first, and then renamed.
 * It gives the outputs that had changed; the others are not touched.
 */
export function writeFiles(outputs: readonly Output[]): Output[] {
  const changed = outputs.filter((output) => !isUpToDate(output));
  const drafts: { path: string; draft: string; place: string }[] = [];
  // With a listener, Ctrl-C waits for these few calls, and so cannot leave a draft behind.
  const interrupt = (): never => process.exit(130);
  process.once("SIGINT", interrupt);
  try {
    for (const { path, text } of changed) {
      withFile("write", path, () => {
        const existing = statOf(path);
        // Renaming would replace a device or a pipe, such as /dev/stdout, with a file.
        if (existing && !existing.isFile()) return writeFileSync(path, text);
        if (existing) accessSync(path, constants.W_OK);
        // Root may write anywhere, but a read-only file is still meant to stay.
        if (existing && (existing.mode & 0o222) === 0) throw Object.assign(new Error(), { code: "EACCES" });
        const place = existing ? realpathSync(path) : path;
        const draft = join(dirname(place), `.ltl-diagnoser-${crypto.randomUUID()}.tmp`);
        mkdirSync(dirname(place), { recursive: true });
        drafts.push({ path, draft, place });
        writeFileSync(draft, text, { flag: "wx", flush: true, mode: existing?.mode });
      });
    }
    for (const { path, draft, place } of drafts) withFile("write", path, () => renameSync(draft, place));
  } finally {
    for (const { draft } of drafts) rmSync(draft, { force: true });
    setImmediate(() => process.off("SIGINT", interrupt));
  }
  return changed;
}
