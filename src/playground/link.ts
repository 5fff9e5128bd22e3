// A design in the fragment of an address, which a browser sends nowhere. It is JSON, deflated, in base64url.
import type { Design } from "./protocol.ts";

export const LINK_START = "#model=";
/** A short link can unpack to gigabytes. */
const MOST_BYTES = 20_000_000;
const MOST_FILES = 1000;

export async function toLink(design: Design): Promise<string> {
  const packed = new Blob([JSON.stringify(design)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return LINK_START + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** It gives undefined for a link that is damaged, or too large. */
export async function fromLink(fragment: string): Promise<Design | undefined> {
  try {
    const base64 = fragment.slice(LINK_START.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const reader = new Blob([bytes])
      .stream()
      .pipeThrough(new DecompressionStream("deflate"))
      .pipeThrough(new TextDecoderStream())
      .getReader();
    let text = "";
    for (let part = await reader.read(); !part.done; part = await reader.read())
      if ((text += part.value).length > MOST_BYTES) return undefined;
    return parseDesign(text);
  } catch {
    return undefined;
  }
}

/** It gives undefined for a text that is not the JSON of a design. */
export function parseDesign(json: string): Design | undefined {
  try {
    const { files, roots } = JSON.parse(json) as Design;
    const isWhole =
      Number.isInteger(roots) &&
      roots >= 1 &&
      roots <= files.length &&
      files.length <= MOST_FILES &&
      files.every(({ file, text }) => typeof file === "string" && typeof text === "string") &&
      new Set(files.map(({ file }) => file)).size === files.length;
    return isWhole ? { files: files.map(({ file, text }) => ({ file, text })), roots } : undefined;
  } catch {
    return undefined;
  }
}
