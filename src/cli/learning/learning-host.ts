// A thread of its own, which imports an adapter and learns its system. The command can end it even if the system never returns.
import loader from "node:module";
import { pathToFileURL } from "node:url";
import { parentPort, workerData } from "node:worker_threads";
import { LimitError, ModelError } from "../../../automata/model/errors.ts";
import type { System } from "../../../automata/model/mealy.ts";
import { escapeUnprintable } from "../../../automata/model/names.ts";
import { expectSystem, interrogate } from "../../learn-system.ts";
import { describeMisbehaviour } from "../../report/describe-learning.ts";
import { CALLS, INPUTS, IS_ABORTED, LENGTH, RESETS, SYMBOLS, type News, type Task } from "./protocol.ts";

const { adapter, specs, options, pulse } = workerData as Task;
const tell = (news: News): void => parentPort?.postMessage(news);

async function importSystem(): Promise<System> {
  const url = pathToFileURL(adapter).href;
  if (/\.[cm]?ts$/.test(adapter)) loader.register("./typescript-hooks.js", import.meta.url, { data: url });
  try {
    const exported = (await ((await import(url)) as { default?: unknown }).default) as
      { __esModule?: boolean; default?: unknown } | undefined;
    // This is how TypeScript compiles a default export to CommonJS.
    return (exported?.__esModule ? await exported.default : exported) as System;
  } catch (error) {
    const { name = "Error", message = error, code } = Object(error) as Record<string, unknown>;
    const hint =
      code === "ERR_UNKNOWN_FILE_EXTENSION"
        ? "install `typescript` beside it, or use Node 22.18 or later"
        : `\`node ${escapeUnprintable(adapter)}\` shows the whole error`;
    throw new ModelError([
      {
        message: escapeUnprintable(
          `cannot import ${adapter}: ${String(name)}: ${String(message).split("\n")[0]}`,
        ),
        hint,
      },
    ]);
  }
}

function withPulse(system: System): System {
  const numbers = new Map(system.inputs.map((input, index) => [input, index]));
  const during = <Result>(call: () => Result): Result => {
    Atomics.add(pulse, CALLS, 1);
    const result = call();
    Atomics.add(pulse, CALLS, 1);
    return result;
  };
  return {
    inputs: system.inputs,
    reset(): unknown {
      pulse[RESETS]++;
      pulse[LENGTH] = 0;
      return during(() => system.reset());
    },
    step(input): ReturnType<System["step"]> {
      pulse[SYMBOLS]++;
      pulse[INPUTS + pulse[LENGTH]++] = numbers.get(input) ?? 0;
      return during(() => system.step(input));
    },
  };
}

try {
  const system = await importSystem();
  expectSystem(system, `the default export of ${escapeUnprintable(adapter)}`);
  tell({ kind: "inputs", inputs: [...system.inputs] });
  const signal = {
    get aborted(): boolean {
      return Atomics.load(pulse, IS_ABORTED) === 1;
    },
  };
  const { misbehaviour, ...result } = await interrogate(
    withPulse(system),
    specs,
    { ...options, signal, onProgress: (progress) => tell({ kind: "progress", ...progress }) },
    {
      onWarning: (message) => tell({ kind: "warning", message }),
      onNews: (now) => tell({ kind: "knowledge", knowledge: now() }),
      onViolation: (violation, isFault) => tell({ kind: "violation", violation, isFault }),
    },
  );
  tell({ kind: "end", ...result, error: misbehaviour && describeMisbehaviour(misbehaviour) });
} catch (error) {
  if (!(error instanceof ModelError || error instanceof LimitError)) throw error;
  tell({ kind: "refusal", message: error.message, isLimit: error instanceof LimitError });
}
