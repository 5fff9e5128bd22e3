import { combine, forbiddenBy, never, operation, type Expression } from "../automata/model/expression.ts";
import type { Model, Specification } from "../automata/model/model.ts";
import type { Engine } from "./engine.ts";

/** What holds of the runs on which no `fault` occurs. */
export function noFault({ specs }: Model): Expression {
  return never(
    combine(
      "|",
      specs.flatMap(({ fault }) => fault ?? []),
    ),
  );
}

/** Whether a specification says that an event is a failure, so that the design is not to blame when it happens. */
export function declaresFailure({ fault, formula }: Specification): boolean {
  const forbidden = forbiddenBy(formula);
  const areEvents = (part: Expression): boolean =>
    part.kind === "event" ||
    (part.kind === "operation" && part.operator === "|" && part.operands.every(areEvents));
  return !!fault || (!!forbidden && areEvents(forbidden));
}

export function isViolableWithoutFault(engine: Engine, { formula }: Specification): boolean {
  return engine.hasRun(combine("&", [noFault(engine.model), operation("!", [formula])]));
}
