import type { Statement } from "./split-statements.ts";
import type { Name, TransitionSyntax } from "./syntax.ts";

const NAME = String.raw`(?:\w+|"[ !#-[\]-~]*")`;
const NAMES = `${NAME}(?: *, *${NAME})*`;
const PLAIN_TRANSITION = new RegExp(`^(${NAMES})( *-> *${NAME})( *: *${NAMES})?$`);
const EACH_NAME = new RegExp(NAME, "g");
const LONGEST = 10_000;

/**
 * Reads `a -> b : e` with ASCII names as the grammar does, fifty times as fast. Large models are made of such
 * lines. Anything else gives undefined, and is left to the grammar.
 */
export function readPlainTransition({ text, span }: Statement): TransitionSyntax | undefined {
  const match = text.length <= LONGEST && PLAIN_TRANSITION.exec(text);
  if (!match) return undefined;
  const sources: Name[] = [];
  const rest: Name[] = [];
  for (let found = EACH_NAME.exec(text); found; found = EACH_NAME.exec(text)) {
    const [written] = found;
    const quoted = written.startsWith('"');
    const start = span.start + found.index;
    (found.index < match[1].length ? sources : rest).push({
      kind: "name",
      text: quoted ? written.slice(1, -1) : written,
      quoted,
      span: { source: span.source, start, end: start + written.length },
    });
  }
  return {
    kind: "transition",
    sources,
    target: rest[0],
    events: rest.slice(1),
    guard: undefined,
    updates: [],
  };
}
