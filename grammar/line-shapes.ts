import type { Span } from "../automata/span.ts";
import type { Statement } from "./split-statements.ts";
import { textOf, type MemberSyntax } from "./syntax.ts";
import type { WrittenMember } from "./templates/written.ts";

/** Every word that `Member` in des.ohm can take for anything but a name. */
const OF_THE_GRAMMAR =
  /^(?:[XFGYOH]+|[URVWMBS]|when|do|xor|enabled|forall|exists|in|for|const|initial|state|alphabet)$/;
const LONGEST = 500;

/**
 * Generated models repeat a few kinds of guarded transition with other names and numbers. Ohm parses one line of each
 * shape, and the others get a copy of its syntax, ten times as fast.
 */
export class LineShapes {
  readonly #known = new Map<string, { readonly syntax: MemberSyntax; readonly start: number }>();

  read(
    { text, span, isBroken }: Statement,
    parse: () => WrittenMember | undefined,
  ): WrittenMember | undefined {
    if (isBroken || text.length > LONGEST || /[^ !#-~]/.test(text)) return parse();
    const shape = text.replace(/\w+/g, (word) =>
      OF_THE_GRAMMAR.test(word) ? word : "a".repeat(word.length),
    );
    const known = this.#known.get(shape);
    if (known) return moved(known.syntax, span.start - known.start);
    const syntax = parse();
    if (syntax?.kind === "transition") this.#known.set(shape, { syntax, start: span.start });
    return syntax;
  }
}

/** A copy of some syntax at another place of its source, with the names that stand there. */
function moved<Part>(part: Part, distance: number): Part {
  if (typeof part !== "object") return part;
  if (Array.isArray(part)) return part.map((item: unknown) => moved(item, distance)) as Part;
  const copy = { ...part } as Record<string, unknown>;
  for (const key in copy) {
    const span = copy[key] as Span;
    copy[key] =
      key === "span"
        ? { source: span.source, start: span.start + distance, end: span.end + distance }
        : moved(copy[key], distance);
  }
  // A name's span may take in its indices, and parentheses around it.
  if (copy.kind === "name") copy.text = /\w+/.exec(textOf(copy.span as Span))?.[0];
  return copy as Part;
}
