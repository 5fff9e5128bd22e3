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

/** Whether it is a `fault`, or forbids hidden events as one would. The design is then not to blame when it is violated. */
export function declaresFailure({ events }: Model, { fault, formula }: Specification): boolean {
  const forbidden = forbiddenBy(formula);
  const areEvents = (part: Expression): boolean =>
    (part.kind === "event" && events[part.event].symbol === null) ||
    (part.kind === "operation" && part.operator === "|" && part.operands.every(areEvents));
  return !!fault || (!!forbidden && areEvents(forbidden));
}

export function isViolableWithoutFault(engine: Engine, { formula }: Specification): boolean {
  return engine.hasRun(combine("&", [noFault(engine.model), operation("!", [formula])]));
}
