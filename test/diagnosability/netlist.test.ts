import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { benchToDes } from "../../grammar/formats/bench/bench-to-des.ts";
import { readBench } from "../../grammar/formats/bench/read-bench.ts";
import { explain, LimitError, parseModel } from "../../src/index.ts";
import { diagnoseNetlist } from "../../src/netlist.ts";
import { cli, folderWith } from "../support/product.ts";
import {
  bitsOf,
  diagnosesByBruteForce,
  forcedBy,
  randomCircuit,
  randomRows,
  statesAfter,
} from "../support/random-circuit.ts";
import { randomSource, seeds } from "../support/random.ts";

const sorted = (sets) => sets.map((set) => set.toSorted().join()).sort();
const faultsOf = ({ diagnoses }) => diagnoses.map(({ faults }) => faults);

test.each([
  ["stuck", 0],
  ["stuck", 3],
  ["any", 0],
  ["any", 3],
])("diagnoses of %s faults with %i flip-flops are those of brute force", async (faults, flipFlops) => {
  const sizes = new Set();
  for (const seed of seeds(120)) {
    const random = randomSource(seed);
    const circuit = randomCircuit(random, random.below(flipFlops + 1));
    const rows = randomRows(circuit, random, random.chance(0.1) ? "any" : faults, seed % 4 === 0 ? 50 : 6);
    const expected = diagnosesByBruteForce(circuit, rows, faults, 3);
    const found = await diagnoseNetlist(circuit.text, rows, { faults, maxFaults: 3 });
    expect([sorted(faultsOf(found)), found.complete], `seed ${seed}\n${circuit.text}`).toEqual([
      sorted(expected),
      true,
    ]);
    sizes.add(expected[0]?.length);
  }
  expect([0, 1, 2, 3].filter((size) => !sizes.has(size))).toEqual([]);
});

test.each([0, 2])(
  "with %i flip-flops, the next test splits the diagnoses as it says, if any can",
  async (flipFlops) => {
    const outcomes = new Set();
    for (const seed of seeds(150)) {
      const random = randomSource(seed);
      const circuit = randomCircuit(random, flipFlops);
      const rows = randomRows(circuit, random, "stuck", 5);
      const found = await diagnoseNetlist(circuit.text, rows, { next: true });
      const forced = faultsOf(found).map(forcedBy);
      const states = forced.map((one) => statesAfter(circuit, rows, [one])[0]);
      // Every way in which all the diagnoses can go on together.
      const reached = new Map([[states.join(";"), states]]);
      let canSplit = false;
      for (const now of reached.values()) {
        for (const bits of canSplit ? [] : bitsOf(circuit.inputs.length)) {
          const steps = now.map((state, i) => circuit.cycle(bits, state, forced[i]));
          canSplit ||= new Set(steps.map(({ seen }) => seen.join())).size > 1;
          reached.set(
            steps.map(({ state }) => state).join(";"),
            steps.map(({ state }) => state),
          );
        }
      }
      expect(found.next !== null, `seed ${seed}`).toBe(canSplit);
      if (forced.length > 1) outcomes.add(canSplit);
      if (!found.next) continue;
      const shown = states.map((state, i) =>
        found.next
          .map(
            (row) =>
              ({ state } = circuit.cycle(
                circuit.inputs.map((name) => row[name]),
                state,
                forced[i],
              )).seen,
          )
          .join(),
      );
      expect(found.groups.length).toBeGreaterThan(1);
      expect(found.groups).toEqual(
        [...new Set(shown)].map((one) => [...shown.keys()].filter((i) => shown[i] === one)),
      );
    }
    expect(outcomes.size).toBe(2);
  },
);

test("the one input in four billion that tells two diagnoses apart is found", async () => {
  const inputs = Array.from({ length: 32 }, (_, i) => `i${i}`);
  const text = `INPUT(${inputs})\nOUTPUT(y)\nall = AND(${inputs})\nlow = XOR(i0, i0)\ny = XOR(high, all)\nhigh = NOT(low)`;
  const row = { ...Object.fromEntries(inputs.map((name) => [name, 0])), y: 0 };
  const { next, groups, diagnoses } = await diagnoseNetlist(text, [row], { next: true });
  expect(next).toEqual([Object.fromEntries(inputs.map((name) => [name, 1]))]);
  expect(groups.map((group) => group.flatMap((index) => diagnoses[index].faults))).toEqual([
    ["all/1", "y/0"],
    ["low/1", "high/0"],
  ]);
});

test("a converted netlist explains a log by the same single faults", () => {
  let faulty = 0;
  for (const seed of seeds(40)) {
    const random = randomSource(seed);
    const circuit = randomCircuit(random, random.below(3));
    const fault = `${random.pick(circuit.parts)}/${random.below(2)}`;
    const signalsOf = ({ seen }) =>
      Object.fromEntries(circuit.outputs.map((name, i) => [name, seen[i] === 1]));
    const zeros = circuit.inputs.map(() => 0);
    const observations = [{}, forcedBy([fault])].map((forced) => ({
      signals: signalsOf(circuit.cycle(zeros, circuit.start, forced)),
    }));
    let state = circuit.start;
    let differs = JSON.stringify(observations[0]) !== JSON.stringify(observations[1]);
    for (let [cycle, sound] = [0, circuit.start]; cycle < 8; cycle++) {
      const bits = circuit.inputs.map(() => random.below(2));
      const [step, healthy] = [circuit.cycle(bits, state, forcedBy([fault])), circuit.cycle(bits, sound, {})];
      observations.push({ symbol: `apply_${bits.join("")}`, signals: signalsOf(step) });
      differs ||= step.seen.join() !== healthy.seen.join();
      [state, sound] = [step.state, healthy.state];
    }
    const { diagnoses } = explain(
      parseModel(benchToDes(readBench({ file: "c.bench", text: circuit.text }))),
      observations,
    );
    expect(faultsOf({ diagnoses }), `seed ${seed}`).toContainEqual(differs ? [fault] : []);
    faulty += +differs;
  }
  expect(faulty).toBeGreaterThan(10);
});

const HALF_ADDER =
  "INPUT(a)\nINPUT(b)\nOUTPUT(sum)\nOUTPUT(carry)\nsum = XOR(a, b)\nlow = NAND(a, b)\ncarry = NOT(low)\n";
const LOG = "a,b,sum,carry\n0,1,1,0\n1,1,0,0\n";

test.each([
  ["low = NAND(a, b)", "low = NAND(a, carry)", [7, 13], /loop without a flip-flop through `carry` and `low`/],
  ["NOT(low)", "NOT(Low)", [7, 13], /nothing drives the wire `Low`[^]*did you mean `low`/],
  ["OUTPUT(sum)", "OUTPUT(total)", [3, 8], /nothing drives/],
  ["XOR", "MUX", [5, 7], /there is no gate `MUX`/],
  ["NOT(low)", "NOT(low, a)", [7, 13], /NOT takes one wire, not 2/],
  ["low = ", "sum = ", [6, 1], /driven on line 5 already/],
  ["XOR(a, b)", "XOR(a b)", [5, 11], /a comma between/],
  ["XOR(a, b)", "XOR(a, b", [5, 1], /expected `INPUT/],
])("`%s` as `%s` is an error with its place", async (right, wrong, [line, column], message) => {
  const error = await diagnoseNetlist(HALF_ADDER.replace(right, wrong), LOG).catch((one) => one);
  expect(error.message).toMatch(message);
  expect(error.problems[0]).toMatchObject({ line, column });
});

test.each([
  ["a,b,sum,cary\n0,0,0,0", 1, /no column for `carry`[^]*rename the column `cary`/],
  ["a,b,sum,carry\n0,,0,0", 2, /the input `b` has no value/],
  ["a,b,sum,carry\n0,0,2,0", 2, /`2` is not a value of `sum`/],
  ["a,b,sum,carry\n0,0,0,0\n0,0,0", 3, /cannot be split/],
  ["a,b,sum,carry,sum\n0,0,0,0,1", 2, /two columns/],
  ['{"a":0,"b":0,"sum":0}', 1, /no line has the field `carry`/],
  ["a,b,sum,carry\n", undefined, /has no rows/],
])("the log %j is an error with its place", async (log, line, message) => {
  const error = await diagnoseNetlist(HALF_ADDER, log).catch((one) => one);
  expect(error.message).toMatch(message);
  expect(error.problems[0].line).toBe(line);
});

test.each([
  'Bench 3, tests of a and b\r\n\r\nTime;B;A;Carry;Sum;Note\r\n10:00;TRUE;FALSE;off;on;"ok; I think"\r\n10:01;1;1;0;X;\r\n',
  "\ufeffa\tb\tsum\tcarry\n0\t1\t\t0\na\tb\tsum\tcarry\n# second day\n1\t1\t0\t0",
  "a b  sum carry\n0 1  1   0\n1 1.00E+00  x   0",
  '{"in":{"a":0,"b":true},"sum":1}\n{"in":{"a":1,"b":1},"sum":null,"carry":false}',
])("the log %j is read", async (log) => {
  expect(faultsOf(await diagnoseNetlist(HALF_ADDER, log))).toEqual([["low/1"], ["carry/0"]]);
});

test("a row that looks like the header is a row", async () => {
  expect(faultsOf(await diagnoseNetlist("INPUT(0)\nOUTPUT(1)\n1 = BUF(0)", "0,1\n0,1"))).toEqual([["1/1"]]);
});

test("limits cut the list, or give no answer", async () => {
  expect(await diagnoseNetlist(HALF_ADDER, LOG, { limit: 1 })).toMatchObject({
    diagnoses: [{ faults: ["low/1"] }],
    complete: false,
  });
  expect(await diagnoseNetlist(HALF_ADDER, LOG, { limit: 2 })).toMatchObject({
    complete: true,
    gates: [{ name: "low", share: 0.5 }, { name: "carry" }],
  });
  expect(await diagnoseNetlist(HALF_ADDER, LOG, { maxFaults: 0 })).toMatchObject({
    diagnoses: [],
    complete: true,
  });
  await expect(diagnoseNetlist(HALF_ADDER, LOG, { faults: "any", timeout: 1e-9 })).rejects.toThrow(
    LimitError,
  );
  await expect(diagnoseNetlist(HALF_ADDER, LOG, { faults: "any", next: true })).rejects.toThrow(
    /--next is for stuck gates/,
  );
});

describe("the command", () => {
  const files = {
    "h.bench": HALF_ADDER,
    "bad.csv.gz": gzipSync(LOG),
    "good.csv": "a,b,sum,carry\n1,1,0,1\n",
  };

  test("its status is 0 only for a healthy circuit", () => {
    const cwd = folderWith(files);
    expect(
      ["good.csv", "bad.csv.gz", "none.csv"].map((log) => cli(["netlist", "h.bench", log], { cwd }).status),
    ).toEqual([0, 1, 2]);
  });

  test("other commands say what a netlist is, and take it once it is converted", () => {
    const cwd = folderWith(files);
    expect(cli(["check", "h.bench"], { cwd }).stderr).toMatch(/is a netlist[^]*`convert`/);
    expect(cli(["convert", "h.bench", "-o", "h.des"], { cwd }).status).toBe(0);
    expect(readFileSync(join(cwd, "h.des"), "utf8")).toContain('fault "low/0"');
    expect(JSON.parse(cli(["check", "h.des", "--json"], { cwd }).stdout).specs).toHaveLength(6);
  });
});
