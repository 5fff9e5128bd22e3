import { combine, eventsNamedIn, operation, type Expression } from "./expression.ts";
import { NO_EVENT, type Component, type Specification } from "./model.ts";

/** The events of a component's transitions. Those that a fault names are left out: nothing obliges a plant to fail. */
export function regularEvents({ transitions }: Component, specs: readonly Specification[]): number[] {
  const faults = new Set(specs.flatMap(({ fault }) => (fault ? eventsNamedIn(fault) : [])));
  return [...new Set(transitions.map(({ event }) => event))]
    .filter((event) => event !== NO_EVENT && !faults.has(event))
    .sort((a, b) => a - b);
}

/** A step of a component that has no event, and so shows only in its state. */
interface SilentStep {
  readonly isEnabled: Expression;
  readonly wasTaken: Expression;
}

/** One of these events or steps happens again and again, unless again and again none can. */
export function weakFairness(events: readonly number[], steps: readonly SilentStep[] = []): Expression {
  const enabled: Expression[] = events.length > 0 ? [{ kind: "enabled", events }] : [];
  const disabled = operation("!", [combine("|", [...enabled, ...steps.map(({ isEnabled }) => isEnabled)])]);
  const happen = events.map((event): Expression => ({ kind: "event", event }));
  return operation("G", [
    operation("F", [combine("|", [disabled, ...happen, ...steps.map(({ wasTaken }) => wasTaken)])]),
  ]);
}

/** The component with an index is not starved. */
export function fairnessOf(component: Component, index: number, specs: readonly Specification[]): Expression {
  const steps = component.transitions
    .filter(({ event, from, to }) => event === NO_EVENT && from !== to)
    .map(({ from, guard }): SilentStep => {
      const isThere: Expression = { kind: "state", component: index, state: from };
      return {
        isEnabled: combine("&", guard ? [isThere, guard] : [isThere]),
        wasTaken: operation("&", [operation("Y", [isThere]), operation("!", [isThere])]),
      };
    });
  return weakFairness(regularEvents(component, specs), steps);
}
