import { LimitError, ModelError, showBug } from "../../automata/model/errors.ts";
import { escapeUnprintable } from "../../automata/model/names.ts";
import { printError } from "./terminal.ts";

export const EXIT = { ok: 0, negative: 1, badInput: 2, noAnswer: 3 } as const;

/** Prints an error without a stack trace, and gives the exit status for it. */
export function reportError(error: unknown): number {
  if (error instanceof ModelError) {
    printError(error.message);
    return EXIT.badInput;
  }
  const message = escapeUnprintable(error instanceof Error ? error.message : String(error));
  if (error instanceof LimitError) printError(error.message);
  else if (error instanceof RangeError)
    printError(
      `no answer: memory ran out (${message})\n  hint: make the model smaller, or lower --max-states`,
    );
  else printError(showBug(message));
  return EXIT.noAnswer;
}
