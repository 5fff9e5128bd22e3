// Damaged input may give a result, ModelError or LimitError, and nothing else.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Budget } from "../automata/budget.ts";
import { translate } from "../automata/ltl/translate.ts";
import { decode } from "../grammar/input/decode.ts";
import { benchToDes } from "../grammar/formats/bench/bench-to-des.ts";
import { readBench } from "../grammar/formats/bench/read-bench.ts";
import { writeDes } from "../grammar/formats/des/write-des.ts";
import { LogReader } from "../grammar/logs/log-reader.ts";
import { VectorReader } from "../grammar/logs/vector-reader.ts";
import { Vocabulary } from "../grammar/logs/vocabulary.ts";
import { readFormulas } from "../grammar/read-formulas.ts";
import { readModel } from "../grammar/read-model.ts";
import { symbolsOf } from "../automata/model/model.ts";
import { tellBlame } from "../src/show/story/blame.ts";
import { showBlame } from "../src/show/terminal/show-blame.ts";
import { check, generate, LimitError, locate, ModelError, parseModel } from "../src/index.ts";
import { seal, unseal } from "../src/model.ts";
import { learn } from "../src/learn.ts";
import { fromLink, parseDesign, toLink } from "../src/playground/link.ts";
import { readDesign } from "../src/playground/read-design.ts";
import { showReport } from "../src/show/terminal/show-report.ts";
import { HOSTILE_MODEL } from "./support/hostile.ts";
import { example, loadDiagnoser, ROOT, TANK } from "./support/product.ts";
import { randomDesign } from "./support/random-design.ts";
import { randomSource, seeds, showing } from "./support/random.ts";
import {
  DESIGN,
  DOT_KINDS,
  FAILURE_MAP,
  MEALY,
  SAMPLES,
  STATION,
  TWO_AUTOMATA,
  XML_FAILURE_MAP,
} from "./support/samples.ts";

const ODD = [
  "",
  "\n",
  "\t",
  '"',
  "\\",
  "(",
  ")",
  "[",
  "]",
  "{",
  "}",
  "<",
  ">",
  "/",
  ",",
  "-1",
  "0",
  "99999999999999999999",
  "__proto__",
  "constructor",
  "\ud800",
  "é",
  "&#xFFFFF;",
  "0x",
  "%",
];

function mutate(random, text) {
  const tokens = text.match(/\w+|\s+|[^]/g);
  for (let count = 1 + random.below(3); count > 0; count--) {
    const at = random.below(tokens.length);
    const like = tokens.filter((token) => /\w/.test(token) === /\w/.test(tokens[at]) && token.trim());
    random.pick([
      () => (tokens[at] = random.pick(like) ?? ""),
      () => (tokens[at] = random.pick(like) ?? ""),
      () => (tokens[at] = random.pick(ODD)),
      () => tokens.splice(at, 0, random.pick(ODD)),
      () => tokens.splice(at, random.below(8)),
      () => tokens.splice(random.below(tokens.length), 0, ...tokens.slice(at, at + random.below(20))),
    ])();
  }
  const bytes = Buffer.from(
    tokens.join(""),
    random.pick(["utf8", "utf8", "utf8", "utf8", "utf16le", "latin1"]),
  );
  if (random.chance(0.05)) bytes[random.below(bytes.length)] = random.below(256);
  return random.chance(0.05) ? bytes.subarray(0, random.below(bytes.length)) : bytes;
}

function fuzz(name, samples, read) {
  test(name, async () => {
    const outcomes = new Set();
    for (const seed of seeds(400)) {
      const random = randomSource(seed);
      const bytes = mutate(random, random.pick(samples));
      try {
        await read(bytes, random);
        outcomes.add("result");
      } catch (error) {
        showing(`seed ${seed}: ${JSON.stringify(bytes.toString())}`, () => {
          if (!(error instanceof ModelError || error instanceof LimitError)) throw error;
          expect(error.message.replaceAll("\n", "")).not.toMatch(/\p{Cc}|undefined|\[object /u);
        });
        outcomes.add("refusal");
      }
    }
    expect(outcomes.size).toBe(2);
  });
}

function analyse(sources, added = [], start = "initial") {
  const model = readModel(sources, { added });
  const limits = { maxStates: 2000, start };
  const report = check(seal(model), { ...limits, worstCase: true });
  showReport(report, { colour: false });
  for (const language of ["ts", "c"])
    generate(seal(model), { ...limits, language, allowUndiagnosable: true });
  let again;
  expect(() => (again = parseModel(writeDes(model)))).not.toThrow();
  expect(check(again, limits).model).toEqual(report.model);
}

const examples = readdirSync(join(ROOT, "examples"))
  .flatMap((file) => /^(.*)\.des$/.exec(file)?.[1] ?? [])
  .map((name) => example(name).replace(/#.*\n/g, ""));
const inFormat = (ending) =>
  Object.entries(SAMPLES).flatMap(([file, text]) => (file.endsWith(ending) ? text : []));
const ANY = [{ flag: "--ltl", text: "live=G !deadlock" }];

fuzz(
  ".des",
  [
    ...examples,
    HOSTILE_MODEL,
    ...Array(4).fill(STATION),
    `${TANK}assume fair Tank\nlanguage L {\ninitial a\na -> a : full\n}`,
  ],
  (bytes, random) => analyse([decode(bytes, "m.des")], [], random.pick(["initial", "anywhere"])),
);
fuzz("`locate` on .des", [TANK, STATION, example("lift")], (bytes) => {
  const model = readModel([decode(bytes, "m.des")]);
  const symbols = symbolsOf(model);
  const logs = model.signals.length > 0 ? undefined : [[...symbols.slice(0, 2), ...symbols.slice(0, 2)]];
  const location = locate(seal(model), { logs, maxChanges: 1, maxStates: 2000 });
  const stumbles = (location.unexplained ?? []).map(() => ({
    file: "log",
    line: 1,
    seen: "a",
    isFirstReading: false,
  }));
  expect(showBlame(tellBlame(model, location, { stumbles, logs: 1 }), { colour: false })).not.toMatch(
    /undefined|NaN/,
  );
});
fuzz(".gen", inFormat(".gen"), (bytes) => analyse([decode(bytes, "m.gen")], ANY));
fuzz(".fsm", [...inFormat(".fsm"), TWO_AUTOMATA], (bytes) => analyse([decode(bytes, "m.fsm")], ANY));
const LEARNED = readFileSync(join(ROOT, "test/fixtures/learned-1/machine.dot"), "utf8").replace(
  /^.*\n.*\n/,
  "",
);
fuzz(".dot", [MEALY, LEARNED, ...Object.values(DOT_KINDS)], (bytes) =>
  analyse([decode(bytes, "m.dot")], ANY),
);
fuzz(".cif", [DESIGN, DESIGN, ...[1, 2, 3].map((seed) => randomDesign(randomSource(seed)).text)], (bytes) =>
  analyse([decode(bytes, "m.cif")], ANY),
);
fuzz(
  "patterns beside a design",
  [
    "unobservable Line.f*\nobservable *.stop as stop\nfault each Line.f* probability 0.1\nassume fair Line.P* except *.f*",
    "unobservable *f1, Line.f2\nfault any : Line.f*\nsensor s : Line.*\ninvariant Line.P1.runs < 2\ninitially Turns.one",
  ],
  (bytes) => analyse([{ file: "m.cif", text: DESIGN }, decode(bytes, "m.des")]),
);
fuzz("failure maps", [FAILURE_MAP, XML_FAILURE_MAP], (bytes) =>
  analyse([{ file: "m.gen", text: SAMPLES["xml.gen"] }, decode(bytes, "map")]),
);
fuzz(
  "formulas",
  ["G(a -> F[1..3] b) & GFc\n!(a U b) xor Y(n + 1 < 3 S P.s)", "forall i in 1..2 : X[i] a[i] W enabled(b)"],
  (bytes) => {
    for (const { expression } of readFormulas(decode(bytes, "f.ltl"), "lines"))
      translate(expression, new Budget({ maxStates: 200 }), () => false);
  },
);

function fuzzLogs(name, model, samples) {
  const vocabulary = new Vocabulary(unseal(parseModel(model)));
  const FLAGS = [
    {},
    {},
    {},
    { skipUnknown: true },
    { column: "event" },
    { column: ["2", "3"] },
    { pattern: "(\\w+)$" },
  ];
  fuzz(name, samples, (bytes, random) => {
    const listener = {
      symbol: (index) => expect(vocabulary.symbols).toHaveProperty([index]),
      read: (index, values) => expect([index, ...values].every(Number.isInteger)).toBe(true),
      reset() {},
      warn: (message) => expect(message).not.toMatch(/\p{Cc}|undefined/u),
    };
    const reader = new LogReader(vocabulary, { file: "log", ...random.pick(FLAGS) }, listener);
    const cut = random.below(bytes.length);
    for (const chunk of [bytes.subarray(0, cut), bytes.subarray(cut), undefined]) reader.push(chunk);
  });
}

fuzzLogs("logs", TANK, [
  "full\n# reset\nlow\n",
  'Title;\ntime;event\n8:00;"full"\n8:01;low\n',
  '{"t":1,"a":{"e":"full"}}\n{"t":2,"a":{"e":"low"}}\n',
  "Time,Command,Reading\n8:00,full,low\n8:01,,low\n",
  "Dec 22 02:10:01 plc d[1]: full\n2026-01-02 08:00:00,123 INFO is 'low'\n",
  'ts=1 event=full\nts=2 msg="now low"\n',
  "Time Pump Full\n8:00 0 1\n",
]);

fuzzLogs(
  "logs of signals",
  `${TANK}var n : 0..3 = 0\nsignal wet = n > 0\nsignal level = n\nsignal tank = Tank`,
  [
    'Time;Wet;Level;Tank;Event\n8:00;TRUE;1;ok;\n8:01;0;2,0;"ok";full\n',
    "time,tag,value\n1,wet,on\n1,level,1\n1,tank,ok\n2,full,1\n2,level,2\n",
    '{"signals":{"wet":true,"level":1,"tank":"ok"}}\n{"symbol":"low","wet":null}\n',
    '{"t":1,"tag":"wet","v":1}\n{"t":1,"tag":"level","v":1}\n{"t":1,"tag":"tank","v":"ok"}\n',
    'wet=true level=1 tank="ok"\nfull level=2\n# reset\n08:00 app: wet=0, level=0, tank=ok\n',
  ],
);

const CIRCUIT =
  "# c\nINPUT(1)\ninput(b)\nOUTPUT(y)\nOUTPUT(q)\nq = DFF(y)\nn = nand(1, b, q)\ny = XOR(n,\tb)\n";
const circuit = readBench({ file: "c.bench", text: CIRCUIT });

fuzz(".bench", [CIRCUIT], (bytes) => {
  const netlist = readBench(decode(bytes, "c.bench"));
  const text = benchToDes(netlist);
  expect(() => parseModel(text), text).not.toThrow();
});

fuzz(
  "logs of circuits",
  [
    "Title\n1;b;y;q;time\n0;1;x;0;8:00\n# reset\n1;TRUE;;1;8:01\n",
    '{"1":0,"in":{"b":true},"y":"x","q":1}\n',
    "1 b y q\n0 0 1 0\n",
  ],
  (bytes, random) => {
    const reader = new VectorReader(circuit, "log");
    const cut = random.below(bytes.length);
    for (const chunk of [bytes.subarray(0, cut), bytes.subarray(cut), undefined]) reader.push(chunk);
    for (const row of reader.sessions.flat()) expect(row.join("")).toMatch(/^[01]{2}[012]{2}$/);
  },
);

fuzz(
  "specifications for learning",
  [
    'prop lit = output.on\nspec a : G(input.press -> F[0..2] lit)\nfault f : "press/off", output.burst\nassume GF input.press',
    'const N = 2\nfor i in 1..N {\nspec s[i] : G(output.on -> X[i] !input.wait) & GFoutput.off\n}\nlanguage L {\ninitial a\na -> a : "wait/off"\n}',
  ],
  async (bytes) => {
    let isOn;
    const step = (input) => {
      isOn = isOn !== (input === "press");
      return isOn ? "on" : "off";
    };
    const system = { inputs: ["press", "wait"], reset: () => (isOn = false), step };
    const { model } = await learn(system, { des: bytes.toString(), testSymbols: 50, maxStates: 2000 });
    check(model, { maxStates: 2000 });
  },
);

const LINKED = {
  files: [
    { file: "a/m.des", text: 'import "../t.des"' },
    { file: "t.des", text: TANK },
  ],
  roots: 1,
};

fuzz("saved edits of the playground", [JSON.stringify(LINKED)], (bytes) => {
  const design = parseDesign(bytes.toString());
  if (design) readDesign(design);
});

test("a damaged link gives its own model or none, and so does one that unpacks to too much", async () => {
  const link = await toLink(LINKED);
  for (const seed of seeds(400)) {
    const design = await fromLink(
      mutate(randomSource(seed), link.replace(/../g, "$& ")).toString().replaceAll(" ", ""),
    );
    if (design) expect(design).toEqual(LINKED);
  }
  expect(
    await fromLink(await toLink({ files: [{ file: "m.des", text: " ".repeat(21e6) }], roots: 1 })),
  ).toBeUndefined();
});

test("a damaged snapshot is refused, and changes nothing", () => {
  for (const maxTableStates of [0, 100]) {
    const { createDiagnoser } = loadDiagnoser(example("pump-valve"), { maxTableStates });
    const running = createDiagnoser();
    for (const symbol of ["open_valve", "nothing"]) running.observe(symbol);
    const whole = running.snapshot();
    for (const seed of seeds(2000)) {
      let snapshot, resumed;
      try {
        snapshot = JSON.parse(mutate(randomSource(seed), JSON.stringify(whole)).toString());
        resumed = createDiagnoser({ snapshot });
      } catch (error) {
        if (snapshot !== undefined) expect(error.message).toMatch(/^This (is not a diagnoser )?snapshot/);
        continue;
      }
      expect(resumed.snapshot()).toEqual(whole);
    }
    expect(running.snapshot()).toEqual(whole);
  }
});
