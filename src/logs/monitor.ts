import { symbolsOf } from "../../automata/model.ts";
import type { Analysis } from "../../diagnosability/analysis.ts";
import { buildMachine, DEFAULT_MAX_TABLE_STATES } from "../../diagnosability/build-machine.ts";
import { FAULT, NORMAL, STATUSES, UNEXPLAINED, type Status } from "../../diagnosability/machine.ts";
import { SpecRuns } from "../../diagnosability/spec-runs.ts";
import { stepperOf, type Stepper } from "../../diagnosability/stepper.ts";
import type { LogListener } from "../../grammar/logs/log-reader.ts";

/** A line of `run --json`. A status that holds from the start has no symbol, and is on line 0 or that of a reset. */
export interface Change {
  type: "change";
  line: number;
  time?: string;
  symbol?: string;
  spec: string;
  status: Status;
  /** At `unexplained`: the symbols that the model would have allowed. */
  expected?: string[];
}

/** The last line of `run --json`. */
export interface Summary {
  type: "summary";
  symbols: number;
  skipped: number;
  /** Whether any specification reached `fault` or `unexplained`. */
  alarm: boolean;
  statuses: Record<string, Status>;
}

/** Follows a log with the diagnoser of each specification. */
export class Monitor implements LogListener {
  hasAlarm = false;
  readonly #symbols: readonly string[];
  readonly #watched: { readonly name: string; readonly stepper: Stepper; reported: number }[];
  readonly #onChange: (change: Change) => void;
  #count = 0;

  constructor(
    { plant, admissible, mask, specs }: Analysis,
    onChange: (change: Change) => void,
    maxTableStates = DEFAULT_MAX_TABLE_STATES,
  ) {
    this.#symbols = symbolsOf(plant.model);
    this.#onChange = onChange;
    this.#watched = specs.map((spec) => ({
      name: spec.name,
      stepper: stepperOf(
        buildMachine(new SpecRuns(admissible, spec), mask, maxTableStates),
        mask.symbolCount,
      ),
      reported: NORMAL,
    }));
    this.#report(0);
  }

  symbol(index: number, line: number, time: string | undefined): void {
    this.#count++;
    for (const { stepper } of this.#watched) stepper.step(index);
    this.#report(line, time, this.#symbols[index]);
  }

  reset(line: number): void {
    for (const { stepper } of this.#watched) stepper.reset();
    this.#report(line);
  }

  summary(skipped: number): Summary {
    const statuses = Object.fromEntries(
      this.#watched.map(({ name, reported }) => [name, STATUSES[reported]]),
    );
    return { type: "summary", symbols: this.#count, skipped, alarm: this.hasAlarm, statuses };
  }

  #report(line: number, time?: string, symbol?: string): void {
    for (const watched of this.#watched) {
      const { status } = watched.stepper;
      if (status === watched.reported) continue;
      watched.reported = status;
      this.hasAlarm ||= status === FAULT || status === UNEXPLAINED;
      const expected =
        status === UNEXPLAINED ? watched.stepper.expected().map((index) => this.#symbols[index]) : undefined;
      this.#onChange({
        type: "change",
        line,
        time,
        symbol,
        spec: watched.name,
        status: STATUSES[status],
        expected,
      });
    }
  }
}
