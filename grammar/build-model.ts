import { combine, never, READS_FUTURE } from "../automata/expression.ts";
import type { Assumption, Model, Sensor, Specification } from "../automata/model.ts";
import { named } from "../automata/names.ts";
import type { Source } from "../automata/span.ts";
import { buildComponents } from "./build-component.ts";
import { Declarations, whereIs } from "./declarations.ts";
import { Findings } from "./findings.ts";
import { ModelScope } from "./model-scope.ts";
import type { Restriction } from "./resolver.ts";
import type { Name, StatementSyntax } from "./syntax.ts";

const IN_FAULT: Restriction = {
  reads: READS_FUTURE,
  where: "a fault",
  hint: "a fault is an event or a condition; state correct behaviour over time with `spec`",
};

/** Resolves the names of parsed statements and checks their types. It throws all the errors together. */
export function buildModel(statements: readonly StatementSyntax[], sources: readonly Source[]): Model {
  const findings = new Findings();
  const declarations = new Declarations(statements, findings);
  const { resolver } = new ModelScope(declarations, findings);
  const assumptions: Assumption[] = [];
  const specs: Specification[] = [];
  const sensors: Sensor[] = [];
  const claimSpec = namespace("specification", findings);
  const claimSensor = namespace("sensor", findings);

  for (const statement of statements) {
    switch (statement.kind) {
      case "prop":
        // A prop that nothing uses is checked too.
        if (declarations.byName.get(statement.name.text)?.name === statement.name)
          resolver.resolve({ ...statement.name, quoted: true });
        break;
      case "assume":
        assumptions.push({
          formula: resolver.expect("bool", statement.formula),
          span: statement.formula.span,
        });
        break;
      case "spec":
        specs.push({
          name: claimSpec(statement.name),
          formula: resolver.expect("bool", statement.formula),
          span: statement.name.span,
        });
        break;
      case "fault": {
        const fault = combine(
          "|",
          statement.conditions.map((syntax) => resolver.expect("bool", syntax, IN_FAULT)),
        );
        specs.push({
          name: claimSpec(statement.name),
          formula: never(fault),
          fault,
          span: statement.name.span,
        });
        break;
      }
      case "sensor":
        sensors.push({
          name: claimSensor(statement.name),
          cost: statement.cost?.value ?? 1,
          events: declarations.eventsOf(statement.events),
        });
        break;
    }
  }
  const components = buildComponents(declarations, resolver, findings);
  const span = { source: sources[0], start: 0, end: 0 };
  if (components.length === 0) {
    const message = statements.length === 0 ? "the model is empty" : "the model has no component";
    findings.add(
      span,
      message,
      "describe the plant between `component Name {` and `}`, starting with `initial idle`",
    );
  }
  findings.throwIfAny();
  return {
    events: declarations.events,
    variables: declarations.variables,
    components,
    assumptions,
    specs,
    sensors,
    sources,
    span,
  };
}

function namespace(kind: string, findings: Findings): (name: Name) => string {
  const taken = new Map<string, Name>();
  return (name) => {
    const earlier = taken.get(name.text);
    if (earlier) {
      findings.add(
        name.span,
        `there is already a ${kind} ${named(name.text)} ${whereIs(earlier.span, name.span)}`,
        "rename one of them",
      );
    } else taken.set(name.text, name);
    return name.text;
  };
}
