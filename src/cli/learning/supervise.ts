import { Worker } from "node:worker_threads";
import { noAnswerWithin } from "../../../automata/learning/session.ts";
import { escapeUnprintable } from "../../../automata/model/names.ts";
import { describeMisbehaviour, type Knowledge } from "../../report/describe-learning.ts";
import {
  CALLS,
  INPUTS,
  IS_ABORTED,
  LENGTH,
  PULSE_SIZE,
  RESETS,
  SYMBOLS,
  type News,
  type Task,
} from "./protocol.ts";

const LOOK_EVERY_MS = 50;
/** After Ctrl-C, the time that the thread gets to stop by itself. */
const GRACE_MS = 500;
/** The learner itself is never silent for this long between two calls. */
const LONGEST_THOUGHT_MS = 30_000;

export interface Ending {
  readonly knowledge?: Knowledge;
  readonly faults: readonly string[];
  readonly requirementCount?: number;
  /** Ready to print. */
  readonly error?: string;
  readonly isLimit?: boolean;
}

/** Learns in another thread. However that ends, this gives what was known by then. */
export function supervise(task: Omit<Task, "pulse">, onNews: (news: News) => void): Promise<Ending> {
  const { stepTimeout, timeout = Infinity } = task.options;
  const pulse = new Int32Array(new SharedArrayBuffer(4 * PULSE_SIZE));
  const worker = new Worker(new URL("learning-host.js", import.meta.url), {
    workerData: { ...task, pulse } satisfies Task,
    stdout: true,
  });
  // What the system prints must not mix with the result.
  worker.stdout.pipe(process.stderr);
  let [knowledge, inputs]: [Knowledge | undefined, readonly string[]] = [undefined, []];
  const faults: string[] = [];
  return new Promise((resolve) => {
    const end = (ending: Ending): void => {
      clearInterval(watchdog);
      process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
      void worker.terminate();
      resolve(ending);
    };
    const endAbruptly = (
      stopped: Knowledge["stopped"],
      problem?: { kind: "hung" | "threw"; message: string },
    ): void => {
      const given = Array.from(pulse.subarray(INPUTS, INPUTS + pulse[LENGTH]), (input) => inputs[input]);
      const cost = { resets: pulse[RESETS], symbols: pulse[SYMBOLS] };
      const error = problem && describeMisbehaviour({ ...problem, inputs: given, outputs: [] });
      end({ knowledge: knowledge && { ...knowledge, cost, stopped }, faults, error });
    };
    const interrupt = (): void => {
      Atomics.store(pulse, IS_ABORTED, 1);
      setTimeout(() => endAbruptly("aborted"), GRACE_MS).unref();
    };
    let last = { calls: 0, at: performance.now() };
    const deadline = last.at + 1000 * timeout;
    const watchdog = setInterval(() => {
      const [calls, now] = [Atomics.load(pulse, CALLS), performance.now()];
      if (calls !== last.calls) last = { calls, at: now };
      // The thread times an asynchronous call itself, unless it is caught in a loop there too.
      const patience = 1000 * stepTimeout + (calls % 2 === 1 ? 0 : 1000 * stepTimeout + LONGEST_THOUGHT_MS);
      if (calls > 0 && now - last.at > patience)
        endAbruptly("error", { kind: "hung", message: noAnswerWithin(stepTimeout) });
      else if (now > deadline + GRACE_MS && now - last.at > GRACE_MS) endAbruptly("timeout");
    }, LOOK_EVERY_MS);
    process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
    worker.on("message", (news: News) => {
      if (news.kind === "inputs") ({ inputs } = news);
      else if (news.kind === "knowledge") ({ knowledge } = news);
      else if (news.kind === "end") end(news);
      else if (news.kind === "refusal")
        end({ knowledge, faults, error: news.message, isLimit: news.isLimit });
      else if (news.kind === "violation" && news.isFault) faults.push(news.violation.spec);
      onNews(news);
    });
    worker.on("error", (error: unknown) =>
      endAbruptly("error", {
        kind: "threw",
        message: `the system threw ${escapeUnprintable(String(error).split("\n")[0])}`,
      }),
    );
    worker.on("exit", (status) =>
      endAbruptly("error", { kind: "threw", message: `the system ended the program, with status ${status}` }),
    );
  });
}
