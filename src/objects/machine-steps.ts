import {
  initialTransition,
  transition,
  type AnyMachineSnapshot,
  type AnyStateMachine,
  type AnyStateNode,
} from "xstate";
import { ModelError } from "../../automata/errors.ts";
import { escapeUnprintable, named } from "../../automata/names.ts";
import { formatError } from "../../grammar/formats/imported.ts";

/** Only a cycle gives a path into the context that is longer. */
const LONGEST_PATH = 1000;
const MOST_MICROSTEPS = 10_000;

/** Where a step of a machine leads, and the names of the actions that it runs. */
export interface Outcome {
  readonly snapshot: AnyMachineSnapshot;
  readonly actions: readonly string[];
}

interface Action {
  readonly type: string;
  readonly params?: { readonly delay?: unknown; readonly event?: { readonly type: string } } | null;
}

export const AFTER = "xstate.after.";

export function refusal(what: string, hint: string): ModelError {
  return formatError(undefined, `cannot model ${what}`, hint);
}

export function nodesOf(node: AnyStateNode): AnyStateNode[] {
  return [node, ...Object.values(node.states).flatMap(nodesOf)];
}

/** Steps a machine with XState's own pure functions, once for each way in which its free guards can turn out. */
export class MachineSteps {
  readonly machine: AnyStateMachine;
  readonly guardsAsked = new Set<string>();
  readonly #chosen = new Map<string, boolean>();
  #script: readonly boolean[] = [];

  constructor(machine: AnyStateMachine, freeGuards: readonly string[]) {
    const guard =
      (name: string) =>
      (_: unknown, params: unknown): boolean => {
        this.guardsAsked.add(name);
        const key = JSON.stringify([name, params]);
        const value = this.#chosen.get(key) ?? this.#script.at(this.#chosen.size) ?? false;
        this.#chosen.set(key, value);
        return value;
      };
    this.machine = machine.provide({
      guards: Object.fromEntries(freeGuards.map((name) => [name, guard(name)])),
    });
    Object.assign(this.machine, { options: { maxIterations: MOST_MICROSTEPS } });
    const invoking = nodesOf(this.machine.root).find(({ invoke }) => invoke.length > 0);
    if (invoking)
      throw refusal(
        `\`invoke\` in ${named(invoking.id)}`,
        "model the actor as a component of the plant, and its results as events",
      );
  }

  start(input: unknown): Outcome[] {
    return this.#outcomes("the start", () => initialTransition(this.machine, input));
  }

  /** An event that the machine would ignore gives no outcome, unless it `isInput`. */
  after(snapshot: AnyMachineSnapshot, type: string, payload: object, isInput: boolean): Outcome[] {
    const event = new Proxy<{ type: string }>(
      { ...payload, type },
      {
        get(target, key): unknown {
          if (typeof key === "symbol" || key in target || key === "toJSON") return Reflect.get(target, key);
          throw refusal(
            `the field ${named(key)} of the event ${named(type)}`,
            "list its possible values in `payloads`",
          );
        },
      },
    );
    if (snapshot.status !== "active") return isInput ? [{ snapshot, actions: [] }] : [];
    return this.#outcomes(named(type), () =>
      isInput || snapshot.can(event) ? transition(this.machine, snapshot, event) : undefined,
    );
  }

  #outcomes(cause: string, step: () => readonly [unknown, readonly unknown[]] | undefined): Outcome[] {
    const outcomes: Outcome[] = [];
    for (const scripts: boolean[][] = [[]]; scripts.length > 0;) {
      this.#script = scripts.pop() ?? [];
      this.#chosen.clear();
      try {
        const result = step();
        if (result) outcomes.push(checked(result[0] as AnyMachineSnapshot, result[1] as Action[]));
      } catch (error) {
        if (error instanceof ModelError) throw error;
        throw refusal(
          `${cause}: ${escapeUnprintable(error instanceof Error ? error.message : String(error))}`,
          "see whether the machine runs; a guard that cannot be run here belongs in `freeGuards`",
        );
      }
      const made = [...this.#chosen.values()];
      for (let i = this.#script.length; i < made.length; i++) scripts.push([...made.slice(0, i), true]);
    }
    return outcomes;
  }
}

function checked(snapshot: AnyMachineSnapshot, actions: readonly Action[]): Outcome {
  if (snapshot.status === "error") throw snapshot.error;
  const [child] = Object.keys(snapshot.children as object);
  if (child) throw refusal(`the spawned actor ${named(child)}`, "model it as a component of the plant");
  for (const { type, params } of actions) {
    const sent = params?.event?.type ?? "";
    if (type === "xstate.sendTo")
      throw refusal(`sending ${named(sent)} to an actor`, "use a named action, and list it in `outputs`");
    if (type === "xstate.raise" && params?.delay !== undefined && !sent.startsWith(AFTER))
      throw refusal(`the delayed \`raise\` of ${named(sent)}`, "use `after`");
  }
  return { snapshot, actions: actions.map(({ type }) => type) };
}

/** All that the future of a machine depends on. */
export function keyOf({ value, status, context, historyValue }: AnyMachineSnapshot): string {
  const history = Object.entries(historyValue as Record<string, AnyStateNode[]>).map(([id, nodes]) => [
    id,
    nodes.map((node) => node.id).sort(),
  ]);
  return JSON.stringify([canonical(value, "value"), status, canonical(context, "context"), history.sort()]);
}

function canonical(value: unknown, path: string): unknown {
  if (typeof value === "string") return `'${value}`;
  if (typeof value === "number" || typeof value === "bigint" || value === undefined) return String(value);
  if (value === null || typeof value === "boolean") return value;
  if (typeof value === "object" && path.length < LONGEST_PATH) {
    if (Array.isArray(value)) return value.map((item, i) => canonical(item, `${path}.${i}`));
    if ([Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)) {
      return {
        entries: Object.entries(value)
          .sort(([a], [b]) => (a < b ? -1 : 1))
          .map(([key, item]) => [key, canonical(item, `${path}.${key}`)]),
      };
    }
  }
  throw refusal(named(path), "keep only numbers, strings, Booleans, arrays and plain objects in the context");
}
