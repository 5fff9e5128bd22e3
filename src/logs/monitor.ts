import { symbolsOf } from "../../automata/model.ts";
import type { Analysis } from "../../diagnosability/analysis.ts";
import { arrangeInLanes } from "../../diagnosability/logs/lanes.ts";
import { MinimalDiagnoses } from "../../diagnosability/logs/minimal-diagnoses.ts";
import { StatusFollower, type Memory } from "../../diagnosability/logs/status-follower.ts";
import { FAULT, NORMAL, STATUSES, UNEXPLAINED, type Status } from "../../diagnosability/machine.ts";
import { EXPLAINING } from "../../diagnosability/stages.ts";
import type { LogListener } from "../../grammar/logs/log-reader.ts";
import { describeCause, describeDiagnosis, type Diagnosis, type Explanation } from "./explanation.ts";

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

/** The memory of a step in an explanation, in transitions of a `Graph`. */
const STEP_WEIGHT = 5;

/** Follows a log for each specification. With a memory, it can explain the log too. */
export class Monitor implements LogListener {
  hasAlarm = false;
  readonly #analysis: Analysis;
  readonly #symbols: readonly string[];
  readonly #watched: {
    readonly name: string;
    readonly follower: StatusFollower;
    readonly lane: number;
    reported: number;
  }[] = [];
  readonly #followers: StatusFollower[] = [];
  readonly #diagnoses: MinimalDiagnoses | undefined;
  readonly #onChange: (change: Change) => void;
  #count = 0;

  constructor(analysis: Analysis, onChange: (change: Change) => void, memory?: Memory) {
    const { plant, admissible, mask, specs } = analysis;
    this.#analysis = analysis;
    this.#symbols = symbolsOf(plant.model);
    this.#onChange = onChange;
    for (const lanes of arrangeInLanes(admissible, specs, memory !== undefined)) {
      const follower = new StatusFollower(lanes, mask, memory);
      this.#followers.push(follower);
      lanes.specs.forEach(
        (spec, lane) =>
          (this.#watched[specs.indexOf(spec)] = { name: spec.name, follower, lane, reported: NORMAL }),
      );
    }
    this.#diagnoses =
      memory &&
      new MinimalDiagnoses(
        admissible,
        mask,
        specs.flatMap(({ fault }) => fault ?? []),
        memory.symbols,
      );
    this.#report(0);
  }

  symbol(index: number, line: number, time: string | undefined): void {
    this.#count++;
    for (const follower of this.#followers) follower.step(index, line);
    this.#diagnoses?.step(index, line);
    this.#report(line, time, this.#symbols[index]);
  }

  reset(line: number): void {
    for (const follower of this.#followers) follower.reset(line);
    this.#diagnoses?.reset(line);
    this.#report(line);
  }

  summary(skipped: number): Summary {
    return {
      type: "summary",
      symbols: this.#count,
      skipped,
      alarm: this.hasAlarm,
      statuses: this.#statuses(),
    };
  }

  /** Explains the log since the last reset, with the last `mostSteps` of each run. */
  explain(mostSteps: number): Explanation {
    const { plant, specs, budget } = this.#analysis;
    const names = {
      faults: specs.filter(({ fault }) => fault).map(({ name }) => name),
      symbols: this.#symbols,
    };
    const diagnoses: Diagnosis[] = [];
    let steps = 0;
    if (this.#diagnoses) {
      for (const found of this.#diagnoses.diagnoses()) {
        steps += Math.min(found.path.edges.length, mostSteps);
        budget.hold(
          EXPLAINING,
          diagnoses.push(describeDiagnosis(plant, this.#diagnoses, found, names, mostSteps)),
          steps * STEP_WEIGHT,
        );
      }
    }
    return {
      format: 1,
      statuses: this.#statuses(),
      diagnoses,
      tellingSymbols: this.#symbols.filter(
        (symbol) => new Set(diagnoses.map(({ nextSymbols }) => nextSymbols.includes(symbol))).size > 1,
      ),
      causes: this.#watched.flatMap(({ name, follower, lane }) => {
        const cause = follower.cause(lane);
        return cause ? describeCause(plant, name, cause, mostSteps) : [];
      }),
    };
  }

  #statuses(): Record<string, Status> {
    return Object.fromEntries(this.#watched.map(({ name, reported }) => [name, STATUSES[reported]]));
  }

  #report(line: number, time?: string, symbol?: string): void {
    for (const watched of this.#watched) {
      const status = watched.follower.status(watched.lane);
      if (status === watched.reported) continue;
      watched.reported = status;
      this.hasAlarm ||= status === FAULT || status === UNEXPLAINED;
      const expected =
        status === UNEXPLAINED ? watched.follower.expected().map((index) => this.#symbols[index]) : undefined;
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
