// What users rely on for good. A line may be added here, but none may change or go.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv/dist/2020.js";
import schema from "ltl-diagnoser/report.schema.json" with { type: "json" };
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { check, generate, loadModel, parseModel } from "../src/index.ts";
import { fromLink } from "../src/playground/link.ts";
import { casesWithTruth } from "./support/cases.ts";
import { cli, loadDiagnoser, ROOT } from "./support/product.ts";

const PLUGIN = "PluginOptions default";
const EXPORTS = {
  index:
    "Advice AnalysisOptions Cause CheckOptions Correction Delay Diagnosis Experiment Explanation GenerateOptions LimitError LocateOptions Location Model ModelError " +
    "ModelOptions NotDiagnosableError Observation Probe ProbeOptions Problem Report Run SensorOptions SensorReport SensorSolution SpecReport State " +
    "Status Step Trace Warning Witness check explain findSensors generate loadModel locate parseModel probe",
  learn: "LearnOptions Learned MealyMachine System SystemError learn",
  netlist: "NetlistOptions NetlistReport NetlistRow diagnoseNetlist",
  xstate: "MachineOptions MachinePart MachinesOptions fromMachine fromMachines",
  graphology: "ObjectOptions diagnoserGraph fromGraph plantGraph",
  vite: PLUGIN,
  rollup: PLUGIN,
  esbuild: PLUGIN,
  webpack: PLUGIN,
};

const MODEL_FLAGS = "max-states timeout engine fault ltl language only set observe plants-only";
const FLAGS = {
  check: `${MODEL_FLAGS} start max-delay allow watch json html verbose advice no-advice`,
  generate: `${MODEL_FLAGS} start max-delay allow watch output prefix check resync site allow-undiagnosable max-table-states`,
  sensors: `${MODEL_FLAGS} limit max-delay include-faults prune start json`,
  run: `${MODEL_FLAGS} column time-column pattern skip-unknown alarms start site resync explain verbose json`,
  probe: `${MODEL_FLAGS} column time-column pattern skip-unknown start max-faults interactive draw max-nodes verbose json`,
  locate: `${MODEL_FLAGS} column time-column pattern skip-unknown start site max-changes html verbose json`,
  netlist: "max-states timeout faults max-faults limit next verbose json",
  learn: "max-symbols timeout step-timeout output seed test-symbols json",
  simulate: `${MODEL_FLAGS} seed steps runs healthy violate cover fault-rate verbose`,
  info: `${MODEL_FLAGS} json`,
  draw: `${MODEL_FLAGS} view component output format start site max-nodes`,
  convert: `${MODEL_FLAGS} output format`,
  playground: "port out",
  ltl: "max-states timeout file",
};

test("these are the exports, and each has a doc comment", () => {
  const paths = Object.keys(EXPORTS).map((entry) => join(ROOT, `dist/${entry}.d.ts`));
  const program = ts.createProgram(paths, { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  const checker = program.getTypeChecker();
  Object.values(EXPORTS).forEach((names, i) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(paths[i])));
    expect(
      symbols
        .map(({ name }) => name)
        .sort()
        .join(" "),
    ).toBe(names);
    for (const symbol of symbols)
      expect(checker.getAliasedSymbol(symbol).getDocumentationComment(checker), symbol.name).not.toEqual([]);
  });
});

test.each(Object.entries(FLAGS))(
  "%s has these flags, an example, and a place in the manual",
  (command, flags) => {
    const { stdout } = cli([command, "--help"]);
    expect(stdout.match(/(?<=^ {2}(-\w, )?--)[\w-]+/gm).join(" ")).toBe(`${flags} help`);
    expect(stdout).toMatch(new RegExp(`Examples?:\\n  ltl-diagnoser ${command} `));
    expect(readFileSync(join(ROOT, "docs/command-line.md"), "utf8")).toContain(`\`${command} `);
  },
);

const validator = (from) => new Ajv({ strict: false }).compile(from);

test("reports fit the schema, and have no field that it lacks", () => {
  const closed = JSON.parse(JSON.stringify(schema), (_, part) =>
    part?.type && part.properties ? { ...part, additionalProperties: false } : part,
  );
  const validate = validator(closed);
  for (const { model, truths, start } of [...casesWithTruth(100), ...casesWithTruth(60, true)]) {
    if (!truths[0].truth.hasAdmissibleRun) continue;
    validate(check(parseModel(model.text), { advice: true, worstCase: true, maxDelay: 2, start }));
    expect(validate.errors).toBeNull();
  }
  expect(validate({ format: 1 })).toBe(false);
});

describe("what was stored in format 1", () => {
  const folder = join(ROOT, "test/fixtures/format-1");
  const read = (file) => readFileSync(join(folder, file), "utf8");

  test("the model opens with the same answers, and the report fits the schema", async () => {
    const report = JSON.parse(read("report.json"));
    const answers = ({ model, mask, specs }) => [
      model,
      mask,
      specs.map(({ name, verdict, violable, delay }) => [name, verdict, violable, delay]),
    ];
    expect(answers(check(await loadModel(join(folder, "model.des"))))).toEqual(answers(report));
    expect(validator(schema)(report)).toBe(true);
  });

  test.each(["table", "set"])("the snapshot of a %s resumes, however the formulas are worded", (form) => {
    const { symbols, [form]: saved, then } = JSON.parse(read("snapshots.json"));
    const reworded = read("model.des").replace("F[1..4] flow", "(X flow | X X F[0..2] flow | F false)");
    for (const text of [read("model.des"), reworded]) {
      const { createDiagnoser, specs } = loadDiagnoser(text, form === "set" ? { maxTableStates: 0 } : {});
      const [resumed, fresh] = [createDiagnoser({ snapshot: saved }), createDiagnoser()];
      for (const symbol of symbols) fresh.observe(symbol);
      for (const symbol of then) {
        expect(resumed.observe(symbol)).toBe(fresh.observe(symbol));
        expect(specs.map(resumed.status)).toEqual(specs.map(fresh.status));
      }
      expect(resumed.status("sticks")).toBe("fault");
    }
  });
});

test("a diagnoser in C has these names", () => {
  const model = parseModel(`observable go, "a b"\nunobservable f\ncontrollable go
    component P {\ninitial s\ns -> s : go\ns -> t : f\nt -> t : "a b"\n}
    signal at = P\nfault F : f\nhazard h : false\nestimate e : P.t prefer false`);
  const header = generate(model, { language: "h" }).replace(/\/\*[^]*?\*\//g, "");
  expect(header.match(/^\w+ diagnoser_.*/gm)).toEqual([
    "void diagnoser_reset(diagnoser *d);",
    "bool diagnoser_read(diagnoser *d, const int32_t *values);",
    "bool diagnoser_observe_with(diagnoser *d, int symbol, const int32_t *values);",
    "bool diagnoser_observe(diagnoser *d, int symbol);",
    "int diagnoser_status(const diagnoser *d, int spec);",
    "bool diagnoser_allows(const diagnoser *d, int command);",
    "bool diagnoser_estimates(const diagnoser *d, bool *values);",
  ]);
  expect(header.match(/(?<=(define| ) DIAGNOSER_)\w+( = \d+)?/g).join(", ")).toBe(
    "GENERATED_H, RAM_BYTES, TABLE_BYTES, FINGERPRINT, SYMBOL_go = 0, SYMBOL_a_b = 1, NUM_SYMBOLS = 2, SIGNAL_at = 0, NUM_SIGNALS = 1, " +
      "VALUE_at_s = 0, VALUE_at_t = 1, COMMAND_go = 0, SPEC_F = 0, NUM_SPECS = 1, ESTIMATE_e = 0, NUM_ESTIMATES = 1, " +
      "NORMAL = 0, SUSPECT = 1, FAULT = 2, UNEXPLAINED = 3",
  );
});

describe("what was stored in the first forms of learned machines and of links", () => {
  const fixture = (path) => join(ROOT, "test/fixtures", path);

  test.each(["machine.dot", "machine.des"])("%s opens, with an output that was never seen", async (file) => {
    const { model, specs } = check(
      await loadModel([`learned-1/${file}`, "learned-1/specs.des"].map(fixture)),
    );
    expect([model.states, specs.map(({ name, violable }) => `${name} ${violable}`)]).toEqual([
      2,
      ["lit true", "whole false"],
    ]);
  });

  test("a link opens with its model", async () => {
    const [link, text] = ["playground-1/link.txt", "format-1/model.des"].map((path) =>
      readFileSync(fixture(path), "utf8"),
    );
    expect(await fromLink(link.trim())).toEqual({ files: [{ file: "model.des", text }], roots: 1 });
  });
});
