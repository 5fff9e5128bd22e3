// Large models are made of a few kinds of line with ASCII names. These read them as the grammar does, fifty times as
// fast. Anything else gives undefined, and is left to the grammar.
import type { Statement } from "./split-statements.ts";
import type { MemberSyntax, Name } from "./syntax.ts";
import type { WrittenStatement } from "./templates/written.ts";

const NAME = String.raw`(?:\w+|"[ !#-[\]-~]*")`;
const NAMES = `${NAME}(?: *, *${NAME})*`;
const TRANSITION = new RegExp(`^(${NAMES})( *-> *${NAME})( *: *${NAMES})?$`);
const INITIAL = new RegExp(`^initial +${NAMES}$`);
const EVENTS = new RegExp(`^(?:un)?observable +${NAMES}$`);
const COMPONENT = new RegExp(`^component +${NAME} *\\{$`);
const EACH_NAME = new RegExp(NAME, "g");
const LONGEST = 10_000;

function namesIn({ text, span }: Statement): Name[] {
  const names: Name[] = [];
  for (let found = EACH_NAME.exec(text); found; found = EACH_NAME.exec(text)) {
    const [written] = found;
    const quoted = written.startsWith('"');
    const start = span.start + found.index;
    names.push({
      kind: "name",
      text: quoted ? written.slice(1, -1) : written,
      quoted,
      span: { source: span.source, start, end: start + written.length },
    });
  }
  return names;
}

export function readPlainMember(statement: Statement): MemberSyntax | undefined {
  const { text, span } = statement;
  if (text.length > LONGEST) return undefined;
  const match = TRANSITION.exec(text);
  if (!match)
    return INITIAL.test(text) ? { kind: "initial", states: namesIn(statement).slice(1) } : undefined;
  const names = namesIn(statement);
  const at = names.findIndex((name) => name.span.start - span.start >= match[1].length);
  return {
    kind: "transition",
    sources: names.slice(0, at),
    target: names[at],
    events: names.slice(at + 1),
    guard: undefined,
    updates: [],
  };
}

export function readPlainStatement(statement: Statement): WrittenStatement | undefined {
  const { text } = statement;
  if (text.length > LONGEST) return undefined;
  if (EVENTS.test(text))
    return { kind: "events", names: namesIn(statement).slice(1), observable: text.startsWith("o") };
  return COMPONENT.test(text) ? { kind: "component", name: namesIn(statement)[1], body: [] } : undefined;
}
