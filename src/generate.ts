import { expectAtLeast, ModelError } from "../automata/model/errors.ts";
import { commandsOf, symbolsOf } from "../automata/model/model.ts";
import { DEFAULT_PREFIX, expectPrefix } from "../codegen/c/names.ts";
import { writeC } from "../codegen/c/write-c.ts";
import type { Listed, Outline, SpecMachine } from "../codegen/diagnoser.ts";
import {
  writeTypeDeclarations,
  writeTypeScript,
  type Symbolic,
} from "../codegen/typescript/write-typescript.ts";
import { buildEstimator } from "../diagnosability/estimates/build-estimator.ts";
import { DEFAULT_MAX_TABLE_STATES } from "../diagnosability/machine.ts";
import { refuseWithHazards, startAnalysis, type AnalysisOptions, type SiteOption } from "./check.ts";
import { expectKnownOptions, expectOneOf } from "./known-options.ts";
import { selectSite, type Model } from "./model.ts";
import { buildReport, type Requirements } from "./report/build-report.ts";
import type { Report, Warning } from "./report/report.ts";
import { STUCK_OUTCOME } from "./show/story/estimator.ts";
import { showHazardOutcome, showHazardVerdict } from "./show/story/hazards.ts";
import { showOutcome, summarise } from "./show/story/summary.ts";

const LANGUAGES = ["ts", "js", "dts", "c", "h"] as const;
export type Language = (typeof LANGUAGES)[number];

/** How `generate` writes a diagnoser. */
export interface GenerateOptions extends AnalysisOptions, Requirements, SiteOption {
  /** TypeScript (the default), JavaScript, the declarations that go with the JavaScript, C99, or its header. */
  language?: Language;
  /** In C, what every name starts with. The default is `diagnoser`. */
  prefix?: string;
  /** Write the diagnoser even if it can miss a failure. Its alarms are still never false. */
  allowUndiagnosable?: boolean;
  /** The most states to spend on building a table, past which the automaton is stepped as a set. The default is 20,000. */
  maxTableStates?: number;
  /** After `unexplained`, go on from the next observation as a diagnoser that starts anywhere. */
  resync?: boolean;
  /** Gets each warning that `check` would report, such as a failure that can never happen. */
  onWarning?: (warning: Warning) => void;
}

/** `generate` refused a model in which a failure can go unnoticed, or takes longer to detect than `maxDelay`. */
export class NotDiagnosableError extends Error {
  override readonly name = "NotDiagnosableError";
  /** The verdicts and their witnesses. */
  readonly report: Report;

  constructor(report: Report) {
    super(
      [
        ...report.specs.flatMap((spec) => (spec.passed ? [] : showOutcome(spec, report.maxDelay))),
        ...(report.hazards ?? []).flatMap((hazard) => (hazard.passed ? [] : showHazardOutcome(hazard))),
        ...(report.estimator?.stuck ? [STUCK_OUTCOME] : []),
      ].join("; "),
    );
    this.report = report;
  }
}

/** Analyses a model once, and writes its diagnoser in each of several languages. `headerFile` is for the source in C to include. */
export function generateAll(
  model: Model,
  languages: readonly Language[],
  options: GenerateOptions,
  headerFile?: string,
): { report: Report; sources: string[] } {
  const { allowUndiagnosable = false, maxTableStates = DEFAULT_MAX_TABLE_STATES, maxDelay, allow } = options;
  const { prefix = DEFAULT_PREFIX } = options;
  expectAtLeast(0, { maxTableStates });
  expectPrefix(prefix);
  const analysis = startAnalysis(model, options);
  const needsMachines = languages.some((language) => language !== "dts");
  const checked = selectSite(analysis.model, options.site);
  const { resync = false } = options;

  if (resync) refuseWithHazards(analysis.hazards, "--resync");
  const machines: SpecMachine[] = [];
  let isListed = needsMachines;
  let isRefused = false;
  const report = buildReport(analysis, { maxDelay, allow }, ({ verdict, passed }, observer, runs) => {
    isRefused ||= !passed && !(allowUndiagnosable && verdict !== "diagnosable");
    if (!isListed || isRefused) return;
    const machine = (checked === analysis.model ? observer : runs.observer(checked)).machine(maxTableStates);
    const late =
      !machine || !resync
        ? undefined
        : checked.joinsAnywhere
          ? machine
          : runs.observer({ ...checked, joinsAnywhere: true }).machine(maxTableStates);
    isListed = !!machine && (!resync || !!late);
    if (machine) machines.push({ name: runs.spec.name, machine, late });
  });
  for (const warning of report.warnings) options.onWarning?.(warning);
  const isUnsound = report.estimator?.stuck || report.hazards?.some(({ passed }) => !passed);
  if (isRefused || (!allowUndiagnosable && isUnsound)) throw new NotDiagnosableError(report);
  const outline: Outline = {
    symbols: symbolsOf(checked),
    signals: checked.signals,
    joinsAnywhere: !!checked.joinsAnywhere,
    specs: report.specs.map((spec) => ({ name: spec.name, summary: summarise(spec) })),
    hazards: (report.hazards ?? []).map((hazard) => ({
      name: hazard.name,
      summary: showHazardVerdict(hazard),
    })),
    commands: commandsOf(checked),
    estimates: checked.estimates.map(({ name }) => ({
      name,
      summary: report.estimator?.stuck ? "an estimate that can get stuck" : "an estimate",
    })),
  };
  const guard =
    needsMachines && analysis.hazards.length > 0 ? analysis.engine.interlock(analysis.hazards) : undefined;
  const listed = (): Listed | undefined => {
    if (!isListed) return undefined;
    const interlock = guard?.machine(maxTableStates);
    if (guard && !interlock) return undefined;
    const shared = (interlock ?? machines.at(0)?.machine)?.alphabet;
    const estimator = analysis.estimator && buildEstimator(analysis.estimator, maxTableStates, shared);
    return { machines, interlock, estimator, alphabet: shared ?? estimator?.alphabet };
  };
  const symbolic = (): Symbolic => {
    const { engine } = checked === analysis.model ? analysis : analysis.changed(checked);
    return {
      estimator: analysis.estimator && buildEstimator(analysis.estimator, maxTableStates),
      network: engine.network(analysis.specs, { joinsAnywhere: outline.joinsAnywhere, resync }),
      interlock: guard?.network(),
    };
  };
  let inC: ReturnType<typeof writeC> | undefined;
  const sources = languages.map((language) => {
    if (language === "dts") return writeTypeDeclarations(outline);
    if (language === "ts" || language === "js")
      return writeTypeScript(outline, listed() ?? symbolic(), language);
    inC ??= writeC(outline, listed() ?? refuseSymbolic(options), prefix, headerFile);
    return inC[language];
  });
  return { report, sources };
}

function refuseSymbolic({ engine = "auto" }: GenerateOptions): never {
  const [reason, hint] =
    engine === "auto"
      ? [
          "the plant has too many states to list",
          "raise --max-states, generate from a part of the plant, or generate TypeScript",
        ]
      : [`the ${engine} engine lists no states`, "leave out --engine"];
  throw new ModelError([
    {
      message: `cannot generate C: ${reason}, so the diagnoser needs the symbolic form, which allocates memory as it runs`,
      hint,
    },
  ]);
}

/**
 * The source text of a module, or of a file in C, that diagnoses the running plant. The same model gives the same text.
 * @throws NotDiagnosableError unless `allowUndiagnosable` is set, and whatever `check` throws.
 */
export function generate(model: Model, options: GenerateOptions = {}): string {
  expectKnownOptions(options);
  const { language = "ts" } = options;
  expectOneOf("language", language, LANGUAGES);
  return generateAll(model, [language], options).sources[0];
}
