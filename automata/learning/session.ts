import type { System } from "../model/mealy.ts";
import { counted, escapeUnprintable, named } from "../model/names.ts";
import { ObservationTree, TOP, UNASKED } from "./observation-tree.ts";

/** A system that answers at once would otherwise keep timers and signals waiting. */
const BREATHE_EVERY_MS = 25;
const STEPS_BETWEEN_CHECKS = 64;
const UNKNOWN_PLACE = -1;

export interface Cost {
  resets: number;
  symbols: number;
}

export interface SessionLimits {
  readonly maxSymbols: number;
  /** In seconds, as is the next. */
  readonly timeout: number;
  readonly stepTimeout: number;
  readonly signal?: { readonly aborted: boolean };
}

/** Hears of all that the system really does. */
export interface SessionListener {
  onReset(): void;
  onStep(node: number): void;
  onPause(): void;
}

/** Ends learning at a limit. */
export class Stop extends Error {
  readonly reason: "maxSymbols" | "timeout" | "aborted";

  constructor(reason: Stop["reason"]) {
    super(reason);
    this.reason = reason;
  }
}

/** The system did what a deterministic machine cannot. `inputs` came after the last reset, and `outputs` answer all but a failed last. */
export class Misbehaviour extends Error {
  readonly kind: "nondeterministic" | "threw" | "hung";
  readonly inputs: string[];
  readonly outputs: string[];

  constructor(
    kind: Misbehaviour["kind"],
    message: string,
    seen: { inputs: string[]; outputs: string[] },
    cause?: unknown,
  ) {
    super(message, { cause });
    this.kind = kind;
    this.inputs = seen.inputs;
    this.outputs = seen.outputs;
  }
}

/** Talks to a system. It sends nothing whose answer it has, except on the way to something new. */
export class Session {
  readonly tree: ObservationTree;
  readonly inputs: readonly string[];
  readonly outputs: string[] = [];
  readonly cost: Cost = { resets: 0, symbols: 0 };
  readonly #system: System;
  readonly #limits: SessionLimits;
  readonly #listener: SessionListener;
  readonly #numbers = new Map<string, number>();
  readonly #deadline: number;
  /** The node that the system is at. */
  #place = UNKNOWN_PLACE;
  #breathedAt = performance.now();
  #asked = 0;
  #waiting: { since: number; end: (error: Error) => void } | undefined;
  #watchdog: ReturnType<typeof setInterval> | undefined;

  constructor(system: System, limits: SessionLimits, listener: SessionListener) {
    this.#system = system;
    this.inputs = [...system.inputs];
    this.#limits = limits;
    this.#listener = listener;
    this.tree = new ObservationTree(this.inputs.length);
    this.#deadline = performance.now() + 1000 * limits.timeout;
  }

  readonly ask = (node: number, input: number): number | Promise<number> => {
    const known = this.tree.child(node, input);
    if (known === UNASKED) return this.#send(node, input);
    return ++this.#asked % (STEPS_BETWEEN_CHECKS * 256) === 0 ? this.#breathe().then(() => known) : known;
  };

  /** The inputs that lead to a node, and the system's answers. */
  trace(node: number): { inputs: string[]; outputs: string[] } {
    const path = this.tree.path(node);
    return {
      inputs: path.map((one) => this.inputs[this.tree.input(one)]),
      outputs: path.map((one) => this.outputs[this.tree.output(one)]),
    };
  }

  close(): void {
    clearInterval(this.#watchdog);
  }

  async #send(from: number, last: number): Promise<number> {
    const { tree, cost } = this;
    const inputs = [last];
    let node = from;
    for (; node !== this.#place && node !== TOP; node = tree.parent(node)) inputs.push(tree.input(node));
    if (cost.symbols + inputs.length > this.#limits.maxSymbols) throw new Stop("maxSymbols");
    if (node !== this.#place) {
      this.#expectTime();
      cost.resets++;
      const result = this.#call(TOP, undefined);
      if (result instanceof Promise) await result;
      this.#listener.onReset();
    }
    for (let input; (input = inputs.pop()) !== undefined;) {
      this.#expectTime();
      cost.symbols++;
      const result = this.#call(node, input);
      node = this.#place = this.#record(node, input, result instanceof Promise ? await result : result);
      this.#listener.onStep(node);
      if (performance.now() > this.#breathedAt + BREATHE_EVERY_MS) await this.#breathe();
    }
    return node;
  }

  #record(node: number, input: number, answer: unknown): number {
    if (typeof answer !== "string" && typeof answer !== "number" && typeof answer !== "boolean") {
      const found =
        answer === undefined || answer === null ? String(answer) : `a value of type ${typeof answer}`;
      throw this.#misbehaviour("threw", `the system's step gave ${found}, not a string`, node, input);
    }
    const text = String(answer);
    let output = this.#numbers.get(text);
    if (output === undefined) this.#numbers.set(text, (output = this.outputs.push(text) - 1));
    const known = this.tree.child(node, input);
    if (known === UNASKED) return this.tree.add(node, input, output);
    if (this.tree.output(known) === output) return known;
    const { inputs, outputs } = this.trace(known);
    const message = `the system answered the same inputs first with ${named(outputs[outputs.length - 1])}, and now with ${named(text)}`;
    throw new Misbehaviour("nondeterministic", message, { inputs, outputs: outputs.with(-1, text) });
  }

  /** A reset has no input. What is asynchronous comes back as a `Promise` that a limit can end. */
  #call(node: number, input: number | undefined): unknown {
    const threw = (error: unknown): Misbehaviour => {
      const [text] = (error instanceof Error ? `${error.name}: ${error.message}` : String(error)).split("\n");
      return this.#misbehaviour(
        "threw",
        `the system's ${input === undefined ? "reset" : "step"} threw ${escapeUnprintable(text)}`,
        node,
        input,
        error,
      );
    };
    let result: unknown;
    try {
      result = input === undefined ? this.#system.reset() : this.#system.step(this.inputs[input]);
    } catch (error) {
      throw threw(error);
    }
    if (typeof (result as PromiseLike<unknown> | undefined)?.then !== "function") return result;
    // One timer for all calls costs far less than one for each.
    this.#watchdog ??= setInterval(() => this.#look(), BREATHE_EVERY_MS);
    return new Promise((resolve, reject) => {
      const end = (error: Error): void =>
        reject(error instanceof Stop ? error : this.#misbehaviour("hung", error.message, node, input));
      this.#waiting = { since: performance.now(), end };
      (result as PromiseLike<unknown>).then(
        (value) => ((this.#waiting = undefined), resolve(value)),
        (error) => reject(threw(error)),
      );
    });
  }

  #look(): void {
    if (!this.#waiting) return;
    const [now, { since, end }, { stepTimeout, timeout, signal }] = [
      performance.now(),
      this.#waiting,
      this.#limits,
    ];
    // A call that has taken most of the time that was allowed in all is what went wrong.
    const patience = now > this.#deadline ? Math.min(stepTimeout, timeout / 2) : stepTimeout;
    if (signal?.aborted) end(new Stop("aborted"));
    else if (now - since > 1000 * patience) end(new Error(noAnswerWithin(patience)));
    else if (now > this.#deadline) end(new Stop("timeout"));
  }

  #misbehaviour(
    kind: Misbehaviour["kind"],
    message: string,
    node: number,
    input?: number,
    cause?: unknown,
  ): Misbehaviour {
    const { inputs, outputs } = this.trace(input === undefined ? Math.max(this.#place, TOP) : node);
    return new Misbehaviour(
      kind,
      message,
      { inputs: input === undefined ? inputs : [...inputs, this.inputs[input]], outputs },
      cause,
    );
  }

  #expectTime(): void {
    if (this.#limits.signal?.aborted) throw new Stop("aborted");
    if (this.#breathedAt > this.#deadline) throw new Stop("timeout");
  }

  async #breathe(): Promise<void> {
    this.#listener.onPause();
    await new Promise((resolve) => setTimeout(resolve));
    this.#breathedAt = performance.now();
    this.#expectTime();
  }
}

export function noAnswerWithin(seconds: number): string {
  return `the system gave no answer within ${counted(seconds, "second")}`;
}
