import type { Finding } from "../../automata/errors.ts";
import { literalName, type Name, type StatementSyntax } from "../syntax.ts";
import { isSection, unexpected, type Section } from "./faudes-tokens.ts";

/** Reads a libFAUDES failure map as one `fault` for each failure type. */
export function readFailureMap(root: Section, notes: Finding[]): StatementSyntax[] {
  const faults: StatementSyntax[] = [];
  let indicators: Section | undefined;
  for (let at = 0; at < root.items.length;) {
    const [name, failures] = [root.items[at++], root.items.at(at++)];
    if (name.kind !== "string") throw unexpected(name, root, "the name of a failure type");
    if (!isSection(failures, "FailureEvents")) throw unexpected(failures, root, "`<FailureEvents>`");
    faults.push({ kind: "fault", name: literalName(name.text, name.span), conditions: eventsIn(failures) });
    const next = root.items.at(at);
    if (!isSection(next, "IndicatorEvents")) continue;
    if (next.items.length > 0) indicators ??= next;
    at++;
  }
  if (indicators) {
    notes.push({
      span: indicators.span,
      message:
        "indicator events are not modelled, so each failure must be detected whether or not one follows",
      hint: "to ask for less, write `spec name : G(failure -> G !indicator)`",
    });
  }
  return faults;
}

function eventsIn(section: Section): Name[] {
  return section.items.flatMap((item) => {
    const name = isSection(item, "Event")
      ? item.attributes.get("name")
      : item.kind === "string"
        ? item.text
        : undefined;
    if (name === undefined && item.kind !== "flag") throw unexpected(item, section, "the name of an event");
    return name === undefined ? [] : literalName(name, item.span);
  });
}
