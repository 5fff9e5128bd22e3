import { Budget, type Limits } from "../automata/budget.ts";
import { BlackBox, type Violation } from "../automata/learning/black-box.ts";
import { Misbehaviour, Stop } from "../automata/learning/session.ts";
import type { Requirements } from "../automata/learning/spec-watch.ts";
import { expectAtLeast, ModelError } from "../automata/model/errors.ts";
import type { MealyMachine, System } from "../automata/model/mealy.ts";
import { counted, named } from "../automata/model/names.ts";
import type { Source } from "../automata/model/span.ts";
import { anySystem, LEARNED, mealyAutomaton, namesIn } from "../grammar/formats/mealy.ts";
import { toSource } from "../grammar/input/decode.ts";
import { readModel } from "../grammar/read-model.ts";
import { modelOf } from "./integrations/from-object.ts";
import { expectKnownOptions } from "./known-options.ts";
import type { Model } from "./model.ts";
import { caveatOf, describeMisbehaviour, type Knowledge } from "./report/describe-learning.ts";

const DEFAULT_STEP_TIMEOUT = 10;
/** More different answers than this suggest a system that is not finite. */
const USUAL_OUTPUTS = 200;

/** What `learn` takes. At `timeout`, in seconds, it stops with what it has. */
export interface LearnOptions extends Limits {
  /** `.des` text with specifications, which name `input.X` and `output.Y`. */
  des?: string;
  /** The same seed asks the same questions. The default is 1. */
  seed?: number;
  /** The most inputs to send in all. By default there is no limit. */
  maxSymbols?: number;
  /** The inputs of the tests that the last machine must pass. By default they grow with it, from 20,000. */
  testSymbols?: number;
  /** The seconds to wait for an asynchronous step or reset. The default is 10. */
  stepTimeout?: number;
  /** Once it is aborted, learning stops with what it has. */
  signal?: { readonly aborted: boolean };
  /** Gets each hypothesis before anything more is sent. If it gives true, learning stops. */
  onHypothesis?: (machine: MealyMachine) => unknown;
}

/** What was learned of a system. */
export interface Learned extends Knowledge {
  /** The machine together with `des`, for `check` and `generate`. */
  model: Model;
  /** That the machine is a guess, and which tests it has passed. Its wording may change. */
  caveat: string;
}

/** The system answered one question in two ways, threw, or hung. */
export class SystemError extends Error {
  override readonly name = "SystemError";
  readonly kind: Misbehaviour["kind"];
  /** Those since the last reset, and the answers that came. */
  readonly inputs: string[];
  readonly outputs: string[];
  /** What was learned until then. */
  readonly result: Learned;

  constructor(
    misbehaviour: Pick<SystemError, "kind" | "message" | "inputs" | "outputs" | "cause">,
    result: Learned,
  ) {
    super(describeMisbehaviour(misbehaviour), { cause: misbehaviour.cause });
    this.kind = misbehaviour.kind;
    this.inputs = misbehaviour.inputs;
    this.outputs = misbehaviour.outputs;
    this.result = result;
  }
}

/**
 * Learns a Mealy machine of a running system by asking it, and checks the specifications as it goes.
 * @throws ModelError for wrong specifications, before anything is sent, and SystemError if the system misbehaves.
 */
export async function learn(system: System, options: LearnOptions = {}): Promise<Learned> {
  expectKnownOptions(options);
  const { des } = options;
  const { knowledge, misbehaviour } = await interrogate(
    system,
    des?.trim() ? toSource(des, "<des>") : undefined,
    options,
  );
  const model = modelOf(
    [{ automaton: mealyAutomaton(knowledge.machine, knowledge.unseen), name: LEARNED }],
    [],
    [des],
  );
  const result = { ...knowledge, model, caveat: caveatOf(knowledge) };
  if (misbehaviour) throw new SystemError(misbehaviour, result);
  return result;
}

/** What the command hears of along the way. */
export interface Audience {
  /** Called after each hypothesis and violation. */
  onNews?(knowledge: () => Knowledge): void;
  onViolation?(violation: Violation, isFault: boolean): void;
  onWarning?(message: string): void;
}

export async function interrogate(
  system: System,
  specs: Source | undefined,
  options: LearnOptions,
  audience: Audience = {},
): Promise<{
  knowledge: Knowledge;
  faults: string[];
  requirementCount: number;
  misbehaviour?: Misbehaviour;
}> {
  const {
    seed = 1,
    maxSymbols = Infinity,
    timeout = Infinity,
    stepTimeout = DEFAULT_STEP_TIMEOUT,
    testSymbols,
    signal,
  } = options;
  expectSystem(system);
  expectAtLeast(0, { maxSymbols, timeout, stepTimeout, testSymbols: testSymbols ?? 0 });
  const inputs = system.inputs.map((input) => input.normalize("NFC"));
  const mentioned = specs ? namesIn(specs, inputs) : { outputs: [], events: [] };
  const requirements = specs && requirementsOf(specs, inputs, mentioned.outputs);
  const faults = requirements?.model.specs.flatMap(({ name, fault }) => (fault ? name : [])) ?? [];
  const kinds = { faults, requirementCount: (requirements?.model.specs.length ?? 0) - faults.length };
  const knowledgeOf = (stopped: Knowledge["stopped"]): Knowledge => {
    const { machine, violations, suspicions, session, tester } = box;
    const seen = new Set(
      machine.transitions.flatMap(({ input, output }) =>
        [`input.${input}`, `output.${output}`, `${input}/${output}`].map((name) => name.normalize("NFC")),
      ),
    );
    const names = [
      ...inputs.map((input) => `input.${input}`),
      ...mentioned.outputs.map((output) => `output.${output}`),
      ...mentioned.events,
    ];
    return {
      machine,
      violations,
      suspicions,
      cost: { ...session.cost },
      passed: { ...tester.passed },
      unseen: names.filter((name) => !seen.has(name)),
      stopped,
    };
  };
  let hasWarned = false;
  const tell = (): void => audience.onNews?.(() => knowledgeOf("error"));
  const box: BlackBox = new BlackBox(system, {
    ...{ seed, maxSymbols, timeout, stepTimeout, testSymbols, signal, requirements },
    budget: new Budget({ maxStates: options.maxStates }),
    async onHypothesis(machine): Promise<boolean> {
      tell();
      return (await options.onHypothesis?.(machine)) === true;
    },
    onViolation(violation): void {
      tell();
      audience.onViolation?.(violation, faults.includes(violation.spec));
    },
    onPause(): void {
      const { session, learner } = box;
      options.onProgress?.({
        stage: `learning, after ${counted(session.cost.symbols, "input")}`,
        states: learner.stateCount,
      });
      if (hasWarned || session.outputs.length <= USUAL_OUTPUTS) return;
      hasWarned = true;
      audience.onWarning?.(
        `warning: the system has given over ${USUAL_OUTPUTS} different answers, such as ${named(session.outputs[USUAL_OUTPUTS])}\n  hint: if they hold a count or a measurement, learning may never end; let \`step\` give a few classes instead`,
      );
    },
  });
  try {
    return { knowledge: knowledgeOf(await box.run()), ...kinds };
  } catch (error) {
    if (error instanceof Stop) return { knowledge: knowledgeOf(error.reason), ...kinds };
    if (error instanceof Misbehaviour)
      return { knowledge: knowledgeOf("error"), ...kinds, misbehaviour: error };
    throw error;
  } finally {
    box.session.close();
  }
}

function requirementsOf(specs: Source, inputs: readonly string[], outputs: readonly string[]): Requirements {
  const { automaton, eventsIn } = anySystem(inputs, outputs);
  const model = readModel([specs], { imports: [{ automaton, name: LEARNED }] });
  return { model, events: eventsIn(model), outputs };
}

export function expectSystem(system: System, what = "the system"): void {
  const { inputs, reset, step } = Object(system) as Partial<Record<keyof System, unknown>>;
  const refusal = (message: string): ModelError =>
    new ModelError([
      {
        message,
        hint: 'a system is an object such as `{ inputs: ["a", "b"], reset() {}, step(input) { return "ok"; } }`',
      },
    ]);
  if (typeof reset !== "function" || typeof step !== "function")
    throw refusal(`${what} needs the functions \`reset\` and \`step\``);
  if (
    !Array.isArray(inputs) ||
    inputs.length === 0 ||
    !inputs.every((input) => typeof input === "string" && input !== "")
  )
    throw refusal(`${what} needs \`inputs\`, a list of at least one name`);
  const names = (inputs as string[]).map((input) => input.normalize("NFC"));
  const twice = names.find((name, index) => names.indexOf(name) < index);
  if (twice !== undefined) throw refusal(`${what} has the input ${named(twice)} twice`);
}
