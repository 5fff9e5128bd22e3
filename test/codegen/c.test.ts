import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { families, toDes } from "../../bench/families.mjs";
import { generate, ModelError, parseModel } from "../../src/index.ts";
import { randomEstimates } from "../support/estimate-oracle.ts";
import { HOSTILE_MODEL } from "../support/hostile.ts";
import { cli, example, folderWith, startCli, TANK } from "../support/product.ts";
import { programOrSkip } from "../support/programs.ts";
import { randomModel } from "../support/random-model.ts";
import { randomSource, seeds, showing } from "../support/random.ts";
import { randomLog } from "../support/replay.ts";

const STRICT = ["-Wall", "-Wextra", "-pedantic", "-Werror", "-Wconversion", "-Wshadow"];
const SANITIZED = ["-std=c99", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];

function run(cwd, program, args = [], input = "") {
  // Nothing is allocated, and the search for leaks does not work in every container.
  const env = { ...process.env, ASAN_OPTIONS: "detect_leaks=0" };
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    input,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  expect([stderr.slice(0, 3000), status]).toEqual(["", 0]);
  return stdout;
}

function compilers({ skip, task }) {
  return [
    ["cc", "gcc", "clang"],
    ["c++", "g++", "clang++"],
  ].map((names) => programOrSkip(names, { skip, task }));
}

function moduleOf(model, options) {
  const source = generate(model, { ...options, language: "js" });
  const names = Array.from(source.matchAll(/^export (?:const|function) (\w+)/gm), ([, name]) => name);
  return {
    signals: [],
    commands: [],
    estimated: [],
    ...new Function(`${source.replace(/^export /gm, "")}\nreturn { ${names} };`)(),
  };
}

/**
 * A function in C that makes the calls that a log stands for, and prints all that can be asked after each; and what the
 * TypeScript module answers. A null in the log is a reset, and a number is a symbol out of range.
 */
function trial(name, model, options, log) {
  const prefix = name.toUpperCase();
  const { createDiagnoser, observations, specs, signals, commands, estimated } = moduleOf(model, options);
  const diagnoser = createDiagnoser();
  const numberOf = (signal, value) =>
    typeof value === "string" ? `${prefix}_VALUE_${signal}_${value}` : value === true ? 64 : +value;
  const calls = log.map((seen) => {
    const { symbol, signals: values } = typeof seen === "string" ? { symbol: seen } : (seen ?? {});
    const list = values && `(const int32_t[]){${signals.map((signal) => numberOf(signal, values[signal]))}}`;
    const index = observations.indexOf(symbol);
    const [call, changed] =
      seen === null
        ? [`(${name}_reset(&d), 0)`, (diagnoser.reset(), false)]
        : typeof seen === "number"
          ? [`${name}_observe(&d, ${seen < 0 ? seen : observations.length + seen})`, false]
          : !values
            ? [`${name}_observe(&d, ${index})`, diagnoser.observe(symbol)]
            : symbol === undefined
              ? [`${name}_read(&d, ${list})`, diagnoser.read(values)]
              : [`${name}_observe_with(&d, ${index}, ${list})`, diagnoser.observe(symbol, values)];
    const answers = [
      +changed,
      ...specs.map((spec) => ["normal", "suspect", "fault", "unexplained"].indexOf(diagnoser.status(spec))),
      ...commands.map((one) => +diagnoser.allows(one)),
      ...estimated.map((one) => (diagnoser.estimates() ? +diagnoser.estimates()[one] : 9)),
    ];
    return { call, answers: answers.join("") };
  });
  const each = (count, value) => `for (int i = 0; i < ${prefix}_NUM_${count}; i++) printf("%d", ${value});`;
  const code = `${generate(model, { ...options, language: "c", prefix: name })}
    typedef char ${name}_has_its_size[sizeof(${name}) == ${prefix}_RAM_BYTES ? 1 : -1];
    static void show_${name}(const ${name} *d, int changed) {
      ${estimated.length > 0 ? `bool guess[${prefix}_NUM_ESTIMATES];` : ""}
      printf("%d", changed);
      ${each("SPECS", `${name}_status(d, i)`)}
      ${commands.map((one) => `printf("%d", ${name}_allows(d, ${prefix}_COMMAND_${one}) && !${name}_allows(d, -1));`).join("\n")}
      ${estimated.length > 0 ? each("ESTIMATES", `${name}_estimates(d, guess) ? guess[i] : 9`) : ""}
      printf(" ");
    }
    static void try_${name}(void) {
      ${name} d;
      memset(&d, 0xa5, sizeof d);
      ${calls.map(({ call }) => `show_${name}(&d, ${call});`).join("\n")}
      printf("\\n");
    }`;
  return {
    name,
    code,
    expected: calls.map(({ answers }) => `${answers} `).join(""),
    input: JSON.stringify(options),
  };
}

function expectAlike(cc, trials) {
  const main = `int main(void) { ${trials.map(({ name }) => `try_${name}();`).join(" ")} return 0; }\n`;
  const cwd = folderWith({
    "main.c": ["#include <stdio.h>\n#include <string.h>", ...trials.map(({ code }) => code), main].join("\n"),
  });
  run(cwd, cc, [...STRICT, ...SANITIZED, "main.c", "-o", "main"]);
  const lines = run(cwd, "./main").split("\n");
  trials.forEach(({ expected, input }, i) => showing(input, () => expect(lines[i]).toBe(expected)));
}

test("on random models C answers as the TypeScript module does, under the sanitizers", (context) => {
  const [cc, cxx] = compilers(context);
  const [trials, sources] = [[], []];
  for (const seed of seeds(120)) {
    const random = randomSource(seed);
    const model = randomModel(random, true);
    const hasHazard = !model.isBounded && random.chance(0.4);
    const text = [
      model.text,
      ...(hasHazard
        ? [
            `controllable ${random.pick(["c, a", "a, b as both\ncontrollable c"])}\nhazard harm : ${random.pick(["q", "b & q", "c1 & p"])}`,
          ]
        : []),
      ...(random.chance(0.4) ? randomEstimates(random, model).map(({ line }) => line) : []),
    ].join("\n");
    const options = {
      allowUndiagnosable: true,
      maxTableStates: random.pick([0, 20_000]),
      ...(hasHazard
        ? random.chance(0.2) && { only: ["harm"] }
        : { resync: random.chance(0.4), start: random.pick(["initial", "anywhere"]) }),
    };
    const log = random
      .list(4, 4, () => [null, ...randomLog(model, random, options.start)])
      .flat()
      .map((seen) => (seen && model.hasSignals ? JSON.parse(seen) : seen))
      .flatMap((seen) => (random.chance(0.05) ? [seen, random.pick([-1, 0, 70_000]), seen] : [seen]));
    try {
      const one = trial(`d${seed}`, parseModel(text), options, log);
      trials.push({ ...one, input: `# seed ${seed}, ${one.input}\n${text}` });
      sources.push(generate(parseModel(text), { ...options, language: "c", prefix: `d${seed}` }));
    } catch (error) {
      if (!(error instanceof ModelError && /assumption|more than \d+ fault/.test(error.message))) throw error;
    }
  }
  expectAlike(cc, trials);
  run(undefined, cxx, [...STRICT, "-fsyntax-only", "-x", "c++", "-"], sources.join("\n"));
  for (const part of [
    "_next[",
    "_judge(",
    "is_late",
    "interlock_count",
    "interlock;",
    "estimator_gates",
    "estimator;",
    "_read(",
  ])
    expect(
      sources.some((source) => source.includes(part)),
      part,
    ).toBe(true);
});

test("tables take the narrowest type, and work on both sides of its limit", (context) => {
  const [cc] = compilers(context);
  const ring = (size) => `observable tick, skip\nunobservable f\nvar n : 0..${size} = 0
    component P {\ninitial s\ns -> s : tick do n := (n + 1) % ${size}\ns -> t : f when n == 0\nt -> t : skip\n}\nfault F : f`;
  const trials = [253, 254, 255, 256, 257].flatMap((size) =>
    [0, 1000].map((maxTableStates) =>
      trial(`ring${size}_${maxTableStates}`, parseModel(ring(size)), { maxTableStates }, [
        null,
        ...Array(size).fill("tick"),
        "skip",
        "tick",
      ]),
    ),
  );
  expect(trials.flatMap(({ code }) => /const (\w+) \w+_next/.exec(code)?.[1] ?? []).join()).toBe(
    "uint8_t,uint8_t,uint16_t,uint16_t,uint16_t",
  );
  const window = parseModel(toDes(families.window(15)));
  const log = [null, ..."aababbbabbaababababbbbaaab"];
  expectAlike(cc, [
    ...trials,
    trial("wide", window, { maxTableStates: 1e6 }, log),
    trial(
      "mute",
      parseModel("unobservable f\ncomponent P {\ninitial s\ns -> s : f\ns -> s\n}\nfault F : f"),
      { allowUndiagnosable: true },
      [null, 0, -1],
    ),
  ]);
});

test("two diagnosers link into one program, in C and C++, and need no library and no mutable data", (context) => {
  const [cc, cxx] = compilers(context);
  const cwd = folderWith({
    "tank.des": TANK,
    "steriliser.des": example("steriliser"),
    "main.c": `#include "tank.h"\n#include "tank.h"\n#include "other one.h"
      int main(void) {
        diagnoser tank;
        pot other;
        diagnoser_reset(&tank);
        pot_reset(&other);
        if (!diagnoser_observe(&tank, DIAGNOSER_SYMBOL_full) || !diagnoser_observe(&tank, DIAGNOSER_SYMBOL_low)) return 1;
        return diagnoser_status(&tank, DIAGNOSER_SPEC_leaks) != DIAGNOSER_FAULT || pot_status(&other, 0) != POT_NORMAL || pot_status(&other, -1) != 3;
      }\n`,
  });
  expect(cli(["generate", "tank.des", "-o", "tank.c"], { cwd }).stderr).toBe("wrote tank.c and tank.h\n");
  expect(
    cli(
      [
        "generate",
        "steriliser.des",
        "-o",
        "other one.c",
        "--prefix",
        "pot",
        "--max-table-states=0",
        "--allow-undiagnosable",
      ],
      { cwd },
    ).status,
  ).toBe(0);
  run(cwd, cc, [
    ...STRICT,
    "-std=c99",
    "-O2",
    "-ffreestanding",
    "-fno-stack-protector",
    "-c",
    "tank.c",
    "other one.c",
  ]);
  for (const [compiler, ...args] of [
    [cc, "tank.o", "other one.o"],
    [cxx, "tank.o", "other one.o", "-x", "c++"],
    [cxx, "-O2", "-x", "c++", "tank.c", "other one.c"],
  ]) {
    run(cwd, compiler, [...STRICT, ...args, "main.c", "-o", "main"]);
    run(cwd, "./main");
  }
  const symbols = run(cwd, programOrSkip(["nm"], context), ["other one.o"])
    .trim()
    .split("\n");
  expect(symbols.filter((line) => !/ [rRsStT] (_?pot_|\.L|ltmp)/.test(line))).toEqual([]);

  const source = readFileSync(join(cwd, "other one.c"), "utf8");
  const sizes = Array.from(source.matchAll(/^static const \w+ (\w+)/gm), ([, name]) => `sizeof ${name}`).join(
    " + ",
  );
  run(
    cwd,
    cc,
    ["-fsyntax-only", "-x", "c", "-"],
    `${source}typedef char right[${sizes} == POT_TABLE_BYTES ? 1 : -1];`,
  );
  writeFileSync(join(cwd, "tank.h"), generate(parseModel(TANK), { language: "h", maxTableStates: 0 }));
  expect(spawnSync(cc, ["-c", "tank.c"], { cwd, encoding: "utf8" }).stderr).toContain(
    "The header belongs to another diagnoser",
  );
});

test("every name gets an identifier of its own, and stays in its comment", (context) => {
  const names = ["a b", "a_b", "a-b", "a_b_2", "öffnen", "开", "关", "??/", "/*", "*/", "int", "9", "x\\"];
  const text = `${HOSTILE_MODEL}\nvar v : {${names.map((name) => JSON.stringify(name))}} = "9"\nsignal a = v\nsignal a_a = v\nsignal "a a" = v
    ${names.map((name) => `observable ${JSON.stringify(name)}`).join("\n")}
    component Q {\ninitial s\ns -> s : ${names.map((name) => JSON.stringify(name))}\n}\ncontrollable "??/", "*/"\nhazard "h*/" : false`;
  const source = generate(parseModel(text), { language: "c", allowUndiagnosable: true });
  expect(source).toMatch(/SYMBOL_a_b = \d+,\n/);
  expect(source).toMatch(/SYMBOL_offnen = \d+, \/\* "öffnen" \*\//);
  compilers(context).forEach((compiler, i) =>
    run(undefined, compiler, [...STRICT, "-trigraphs", "-fsyntax-only", "-x", ["c", "c++"][i], "-"], source),
  );
});

test.each([
  [["-o", "d.c", "--prefix", "2pumps"], "is not a name in C"],
  [["-o", "d.c", "--prefix", "class"], "is reserved"],
  [["-o", "d.ts", "--prefix", "pump"], "only for C"],
  [["-o", "d.c", "--engine", "symbolic"], "needs the symbolic form"],
  [["-o", "d.c", "--set", "N=30", "--max-states", "100000"], "too many states to list"],
])("%j is refused", (args, message) => {
  const { status, stderr } = cli(["generate", "line.des", ...args], {
    cwd: folderWith({ "line.des": example("line") }),
  });
  expect([status, stderr.replace(/\s+/g, " ")]).toEqual([2, expect.stringContaining(message)]);
});

test("--check sees a stale header, and --watch writes both files again", async () => {
  const cwd = folderWith({ "m.des": TANK });
  const args = ["generate", "m.des", "-o", "m.c"];
  const { until } = startCli([...args, "--watch"], { cwd });
  await until("wrote m.c and m.h");
  writeFileSync(join(cwd, "m.des"), TANK.replaceAll("low", "dry"));
  await until("wrote m.c and m.h");
  expect(cli([...args, "--check"], { cwd }).status).toBe(0);
  writeFileSync(join(cwd, "m.h"), "");
  expect(cli([...args, "--check"], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("stale: m.h."),
  });
});

test.each(["pump.c", "pump.h"])("a %s that someone wrote is not replaced", (file) => {
  const cwd = folderWith({ "m.des": TANK, [file]: "void pump_start(void);" });
  expect(cli(["generate", "m.des", "-o", "pump.c"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${file} was not generated`),
  });
  expect([readdirSync(cwd), readFileSync(join(cwd, file), "utf8")]).toEqual([
    ["m.des", file],
    "void pump_start(void);",
  ]);
});
