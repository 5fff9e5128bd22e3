import { isTooLarge } from "../../automata/budget.ts";
import { operation } from "../../automata/model/expression.ts";
import type { Specification } from "../../automata/model/model.ts";
import type { Seen } from "../../automata/model/observation.ts";
import type { Run } from "../../automata/model/run.ts";
import { Plant } from "../../automata/plant/plant.ts";
import type { Analysis } from "../analysis.ts";
import { ExploredPlant } from "../explored-plant.ts";
import { declaresFailure, isViolableWithoutFault, noFault } from "../faultless.ts";
import { EXPLAINING } from "../stages.ts";
import type { Line, Lines } from "./lines.ts";
import { runOfLog } from "./run-of-log.ts";
import { simulateFailing, simulatePassing, sortRuns } from "./sample-runs.ts";
import { seedFinder } from "./seeds.ts";
import { rankLines, type ScoredLine } from "./spectrum.ts";

export interface Guess {
  readonly lines: readonly ScoredLine[];
  /** How many runs of each kind were compared, and whether those came from logs. */
  readonly failing: { readonly count: number; readonly isLogged: boolean };
  readonly passing: { readonly count: number; readonly isLogged: boolean };
}

/** Answers which lines are to blame for the violations of specifications. */
export class SpecBlame {
  readonly #analysis: Analysis;
  readonly #lines: Lines;
  readonly #logs: readonly Iterable<Seen>[];
  #findSeeds: ((spec: Specification) => Line[][]) | null | undefined;
  #logged: Run[] | undefined;

  /** The logs fit the model. */
  constructor(analysis: Analysis, lines: Lines, logs: readonly Iterable<Seen>[]) {
    this.#analysis = analysis;
    this.#lines = lines;
    this.#logs = logs;
  }

  isViolable({ formula }: Specification): boolean {
    return this.#analysis.engine.hasRun(operation("!", [formula]));
  }

  /** Whether the design alone can violate a requirement. */
  isDesignToBlame(spec: Specification): boolean {
    return (
      !declaresFailure(this.#analysis.model, spec) && isViolableWithoutFault(this.#analysis.engine, spec)
    );
  }

  /** They take a list of the plant's states, so there is no answer where it is too large. */
  seeds(spec: Specification): Line[][] | undefined {
    const { model, budget, engine } = this.#analysis;
    try {
      if (this.#findSeeds === undefined) {
        const { states, transitions } = engine.size();
        this.#findSeeds = null;
        if (budget.hasRoomFor(states, transitions))
          this.#findSeeds = seedFinder(new Plant(model, budget), this.#lines);
      }
      return this.#findSeeds?.(spec);
    } catch (error) {
      if (isTooLarge(error)) return undefined;
      throw error;
    }
  }

  /** For a violable specification. Where the design is to blame, faults would only distract, so no simulated run has any. */
  guess(spec: Specification, isDesignToBlame: boolean): Guess {
    const { model, budget, engine: whole } = this.#analysis;
    this.#logged ??= this.#logs.flatMap(
      (log) => runOfLog(new ExploredPlant(model, budget, EXPLAINING), log) ?? [],
    );
    const logged =
      this.#logged.length > 0
        ? sortRuns(this.#analysis, whole.open(spec), this.#admissible(this.#logged))
        : undefined;
    const hasFaults = model.specs.some(({ fault }) => fault);
    const engine = isDesignToBlame && hasFaults ? whole.assuming([{ formula: noFault(model) }]) : whole;
    const failing = logged?.failing.length ? logged.failing : simulateFailing(this.#analysis, engine, spec);
    // Where no log fails, logs say little of the simulated failures.
    const passing =
      logged?.failing.length && logged.passing.length > 0
        ? logged.passing
        : simulatePassing(engine, spec, failing);
    return {
      lines: rankLines(this.#analysis, this.#lines, spec, { failing, passing }),
      failing: { count: failing.length, isLogged: failing === logged?.failing },
      passing: { count: passing.length, isLogged: passing === logged?.passing },
    };
  }

  /** A run that breaks the assumptions is neither failing nor passing. */
  #admissible(runs: readonly Run[]): readonly Run[] {
    const { model, engine } = this.#analysis;
    if (model.assumptions.length === 0 && !model.faultBound) return runs;
    const anything = engine.open({ name: "the assumptions", formula: { kind: "constant", value: true } });
    return runs.filter((run) => anything.inevitableAt(run) === undefined);
  }
}
