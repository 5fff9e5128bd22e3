// What the command and the thread that learns tell each other.
import type { Violation } from "../../../automata/learning/black-box.ts";
import type { Source } from "../../../automata/model/span.ts";
import type { LearnOptions } from "../../learn-system.ts";
import type { Knowledge } from "../../report/describe-learning.ts";

export interface Task {
  readonly adapter: string;
  readonly specs?: Source;
  readonly options: Pick<LearnOptions, "seed" | "maxSymbols" | "testSymbols" | "timeout"> & {
    readonly stepTimeout: number;
  };
  /** Shared, so that it can be read while the thread is caught in a loop. */
  readonly pulse: Int32Array;
}

/**
 * The places in a pulse: a count that is odd during a call of the system, whether to stop, the resets and symbols so
 * far, and how many inputs there were since the last reset, which follow.
 */
export const [CALLS, IS_ABORTED, RESETS, SYMBOLS, LENGTH, INPUTS] = [0, 1, 2, 3, 4, 5];
export const PULSE_SIZE = 2 ** 16;

export type News =
  | { readonly kind: "inputs"; readonly inputs: readonly string[] }
  | { readonly kind: "progress"; readonly stage: string; readonly states: number }
  | { readonly kind: "warning"; readonly message: string }
  | { readonly kind: "knowledge"; readonly knowledge: Knowledge }
  | { readonly kind: "violation"; readonly violation: Violation; readonly isFault: boolean }
  | {
      readonly kind: "end";
      readonly knowledge: Knowledge;
      readonly faults: readonly string[];
      readonly requirementCount: number;
      readonly error?: string;
    }
  /** Nothing was learned. The message is ready to print. */
  | { readonly kind: "refusal"; readonly message: string; readonly isLimit: boolean };
