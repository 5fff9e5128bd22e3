/** Characters that would move the cursor, end a line or reorder the text around them. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

export const WORD_CHARACTER = String.raw`[\p{L}\p{M}\p{Nd}_]`;
const WORD = new RegExp(`^${WORD_CHARACTER}+$`, "u");

export function isWord(text: string): boolean {
  return WORD.test(text);
}

export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A JSON string that is safe to print. */
export function quote(text: string): string {
  return escapeUnprintable(JSON.stringify(text));
}

/** A name as a model would spell it. */
export function showName(name: string): string {
  return isWord(name) ? name : quote(name);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
