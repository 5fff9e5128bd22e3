// Where a design comes from. Each origin has a saved edit of its own, so opening an example or a link loses nothing.
import { fingerprint } from "../../../codegen/fingerprint.ts";
import { fromLink, LINK_START, parseDesign } from "../link.ts";
import type { Design } from "../protocol.ts";
import { element, notify } from "./elements.ts";

const EXAMPLE_START = "#example=";
const FIRST_EXAMPLE = "pump-valve.des";
const OWN = parseDesign(element("#editor").dataset.start ?? "");

function exampleNamed(name: string): Design {
  const names = new Set([name]);
  for (const one of names)
    for (const [, imported] of EXAMPLES[one].matchAll(/^import "(.*)"/gm)) names.add(imported);
  return { files: Array.from(names, (file) => ({ file, text: EXAMPLES[file] })), roots: 1 };
}

/** The design that the address names, which the list of examples then shows too. */
export async function currentOrigin(): Promise<Design> {
  const { hash } = location;
  const linked = hash.startsWith(LINK_START) ? await fromLink(hash) : undefined;
  if (hash.startsWith(LINK_START) && !linked)
    notify("This link holds no model that can be read. See whether it was copied whole.");
  const example =
    Object.keys(EXAMPLES).find((name) => hash === EXAMPLE_START + name) ?? (OWN ? undefined : FIRST_EXAMPLE);
  const list = element<HTMLSelectElement>("#examples");
  list.replaceChildren(
    ...(linked ? [new Option("The linked model", hash)] : []),
    ...(OWN ? [new Option(OWN.files[0].file, "#")] : []),
    ...Object.keys(EXAMPLES).map(
      (name) =>
        new Option(
          `Example: ${name.replace(".des", "")}`,
          EXAMPLE_START + name,
          false,
          !linked && name === example,
        ),
    ),
  );
  return linked ?? (example === undefined && OWN ? OWN : exampleNamed(example ?? FIRST_EXAMPLE));
}

const keyOf = (origin: Design): string => `ltl-diagnoser ${fingerprint([JSON.stringify(origin)], [])}`;

/** Holds the key of the last edit of the served model, under whichever text its files had then. */
const LAST_OWN = `ltl-diagnoser last ${location.pathname} ${OWN?.files[0].file}`;

function stored(key: string): string {
  try {
    return localStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

export function savedEdit(origin: Design): Design | undefined {
  return parseDesign(stored(keyOf(origin)));
}

/** An edit of the served model from before its files changed on disk, unless they now have just that text. */
export function outdatedEdit(origin: Design): Design | undefined {
  const text = origin === OWN && stored(LAST_OWN) !== keyOf(origin) ? stored(stored(LAST_OWN)) : "";
  return text === JSON.stringify(origin) ? undefined : parseDesign(text);
}

export function isEditOf(origin: Design, { key }: StorageEvent): boolean {
  return key === keyOf(origin);
}

let hasWarned = false;

/** Tells whether the design differs from its origin. */
export function saveEdit(origin: Design, design: Design): boolean {
  const text = JSON.stringify(design);
  const isEdited = text !== JSON.stringify(origin);
  try {
    if (isEdited) localStorage.setItem(keyOf(origin), text);
    else localStorage.removeItem(keyOf(origin));
    if (isEdited && origin === OWN) localStorage.setItem(LAST_OWN, keyOf(origin));
    // An edit that has reached the disk is no longer one to offer.
    else if (origin === OWN && stored(stored(LAST_OWN)) === text) localStorage.removeItem(LAST_OWN);
  } catch {
    if (isEdited && !hasWarned)
      notify("This browser keeps no edits. Save the model, or copy a link, before you leave.");
    hasWarned ||= isEdited;
  }
  return isEdited;
}
