import { ModelError } from "../automata/errors.ts";
import type { Model } from "../automata/model.ts";
import { escapeUnprintable } from "../automata/names.ts";
import type { Source } from "../automata/span.ts";
import { buildModel } from "./build-model.ts";
import { toSource } from "./decode.ts";
import { Findings } from "./findings.ts";
import { INPUT_LIMITS } from "./input-limits.ts";
import { parseFormulas, parseStatements } from "./parse.ts";
import { wholeOf, type Name, type StatementSyntax } from "./syntax.ts";

/** A specification given beside the files, as `NAME=FORMULA` or `NAME=EVENT,EVENT`. */
export interface AddedSpec {
  readonly flag: "--ltl" | "--fault";
  readonly text: string;
}

/** Reads `.des` texts as one model. */
export function readModel(sources: readonly Source[], added: readonly AddedSpec[] = []): Model {
  const findings = new Findings();
  for (const { text, file } of sources) refuseIfTooLarge(text.length, file);
  const statements = [
    ...sources.flatMap((source) => parseStatements(source, findings)),
    ...added.flatMap((spec) => parseAddedSpec(spec, findings)),
  ];
  findings.throwIfAny();
  return buildModel(statements, sources);
}

export function refuseIfTooLarge(size: number, file: string): void {
  if (size <= INPUT_LIMITS.fileBytes) return;
  const message = `${escapeUnprintable(file)} is larger than ${INPUT_LIMITS.fileBytes / 2 ** 20} MB`;
  throw new ModelError([{ message, hint: "give the components one by one, not their composition" }]);
}

function parseAddedSpec({ flag, text }: AddedSpec, findings: Findings): StatementSyntax[] {
  const whole = wholeOf(toSource(text, flag));
  const match = /^([^=<>!()]+)=(?!=)/.exec(whole.source.text);
  if (!match?.[1].trim()) {
    const example = flag === "--ltl" ? "'answers=G(request -> F reply)'" : "sticks=stick_open,stick_closed";
    findings.add(whole, "expected a name and `=` first", `for example: ${flag} ${example}`);
    return [];
  }
  const name: Name = {
    kind: "name",
    text: match[1].trim(),
    quoted: true,
    span: { ...whole, end: match[1].length },
  };
  const formulas = parseFormulas(
    { ...whole, start: match[0].length },
    flag === "--ltl" ? "Formula" : "Formulas",
    findings,
  );
  return flag === "--ltl"
    ? formulas.map((formula) => ({ kind: "spec", name, formula }))
    : [{ kind: "fault", name, conditions: formulas }];
}
