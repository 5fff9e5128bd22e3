import { Budget } from "../automata/budget.ts";
import { expectAtLeast, ModelError } from "../automata/model/errors.ts";
import {
  expectInitialStates,
  type Model as CheckedModel,
  type Specification,
} from "../automata/model/model.ts";
import { named } from "../automata/model/names.ts";
import type { Observation } from "../automata/model/observation.ts";
import { declaresFailure } from "../diagnosability/faultless.ts";
import { SpecBlame, type Guess } from "../diagnosability/locate/blame-specs.ts";
import { Lines } from "../diagnosability/locate/lines.ts";
import { LogTrials } from "../diagnosability/locate/log-trials.ts";
import { ENGINES } from "../diagnosability/start-engine.ts";
import { RecordedLog } from "../diagnosability/probe/recorded-log.ts";
import { formatOfSource } from "../grammar/formats/read-foreign.ts";
import { startAnalysis, STARTS, type AnalysisOptions, type SiteOption } from "./check.ts";
import { expectKnownOptions, expectOneOf } from "./known-options.ts";
import { seal, selectSite, selectSpecs, unseal, type Model } from "./model.ts";
import { readObservations } from "./read-observations.ts";
import { correct, placeOf } from "./report/describe-corrections.ts";
import type { Location } from "./report/location.ts";
import { located } from "./report/warnings.ts";

const DEFAULT_MAX_CHANGES = 2;
/** Beside unexplained logs, the specifications are a side matter, and get this much work. */
const SIDE_WORK = 30_000_000;

/** What `locate` takes. */
export interface LocateOptions extends AnalysisOptions, SiteOption {
  /** What the real plant was seen to do. Each log starts anew. */
  logs?: readonly Iterable<Observation>[];
  /** The most lines and gaps in a correction. The default is 2. */
  maxChanges?: number;
}

/**
 * Points at the lines of a model that keep it from explaining some logs, and at those that violate its specifications.
 * @throws ModelError for an observation that the model has no words for, and LimitError at a limit.
 */
export function locate(model: Model, options: LocateOptions = {}): Location {
  expectKnownOptions(options);
  const observed = options.logs ? selectSite(unseal(model), options.site) : unseal(model);
  const logs = options.logs?.map((observations) => {
    const log = new RecordedLog();
    for (const { symbol, values } of readObservations(observed, observations)) log.add(symbol, values);
    return log;
  });
  return locateIn(observed, logs, options);
}

/** Without `wantsAll`, logs that do not fit are all that is looked at, and one edit that works ends the search. */
export function locateIn(
  observed: CheckedModel,
  logs: readonly RecordedLog[] | undefined,
  options: Omit<LocateOptions, "logs">,
  wantsAll = true,
): Location {
  const { start = "initial", engine = "auto", maxChanges = DEFAULT_MAX_CHANGES } = options;
  expectOneOf("engine", engine, ENGINES);
  expectOneOf("start", start, STARTS);
  expectAtLeast(0, { maxChanges });
  expectInitialStates(observed.components);
  const specs = selectSpecs(observed, options.only);
  const lines = linesOf({ ...observed, joinsAnywhere: start === "anywhere" });
  const budget = new Budget(options);
  const ofLogs = logs && correct(new LogTrials(lines, logs, budget, engine), maxChanges, wantsAll);
  const unknown = specs.map(({ name, span }) => ({
    name,
    ...located(span),
    seeds: [],
    partial: true as const,
  }));
  if (logs && specs.length === 0) return { ...ofLogs, specs: [] };
  const blame = (runs: readonly RecordedLog[] | undefined): Location["specs"] => {
    const analysis = startAnalysis(seal(observed), { ...options, start: "initial" }, budget);
    const blamer = new SpecBlame(analysis, lines, runs ?? []);
    return specs.map((spec) =>
      describeSpec(blamer, spec, !!runs, !!options.only || !declaresFailure(observed, spec)),
    );
  };
  if (!ofLogs?.unexplained) return { ...ofLogs, specs: blame(start === "initial" ? (logs ?? []) : []) };
  try {
    return {
      ...ofLogs,
      specs: (wantsAll && budget.optionally(SIDE_WORK, () => blame(undefined))) || unknown,
    };
  } catch (error) {
    // The line that is wrong may well be the one that makes the plant an error.
    if (error instanceof ModelError) return { ...ofLogs, specs: unknown };
    throw error;
  }
}

function linesOf(model: CheckedModel): Lines {
  const unwritten = model.components.find(
    ({ transitions }) => transitions.length > 0 && !transitions.some(({ line }) => line),
  );
  // The steps of a monitor in CIF are written nowhere either, but are no mistake.
  if (!unwritten || model.sources.some((source) => formatOfSource(source) === "cif")) return new Lines(model);
  const message = `${named(unwritten.name)} comes from an object, so it has no lines to point at`;
  throw new ModelError([{ message, hint: "write the model to a .des file with `convert`, and give that" }]);
}

function describeSpec(
  blamer: SpecBlame,
  spec: Specification,
  mayGuess: boolean,
  isAskedAbout: boolean,
): Location["specs"][number] {
  const head = { name: spec.name, ...located(spec.span) };
  if (!blamer.isViolable(spec)) return { ...head, violable: false, withoutFault: false, seeds: [] };
  const [withoutFault, seeds] = [blamer.isDesignToBlame(spec), blamer.seeds(spec)];
  // A fault is meant to happen, so it is seldom asked about.
  const isOfInterest = isAskedAbout || seeds?.length === 0;
  return {
    ...head,
    violable: true,
    withoutFault,
    seeds: seeds?.map((seed) => seed.map(placeOf)) ?? [],
    ...(!seeds && { partial: true as const }),
    ...(mayGuess && isOfInterest && { ranking: describeGuess(blamer.guess(spec, withoutFault)) }),
  };
}

function describeGuess({ lines, failing, passing }: Guess): Location["specs"][number]["ranking"] {
  const [failed, passed] = [failing, passing].map(({ count, isLogged }) => ({
    runs: count,
    from: isLogged ? ("logs" as const) : ("simulation" as const),
  }));
  return {
    lines: lines.map(({ line, ...counts }) => ({ position: placeOf(line), ...counts })),
    failing: failed,
    passing: passed,
  };
}
