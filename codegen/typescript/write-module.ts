import { GENERATED, type Inputs, type SpecSummary } from "../diagnoser.ts";
import { fingerprint } from "../fingerprint.ts";
import { listLiteral, needsPacking, stringLiteral } from "./literals.ts";
import {
  factory,
  factoryComment,
  OBSERVE_TYPE,
  publicTypes,
  SUPPORT,
  symbolFront,
  UNPACK,
  type Stepping,
} from "./runtime.ts";
import { READ_TYPES, REGISTER, signalFront } from "./signal-runtime.ts";
import { writeEncoder, writeSignalTypes } from "./write-signals.ts";

/** What a further question adds to the interface of a module. */
export interface Addition {
  /** For the head of the module. */
  readonly summaries: readonly SpecSummary[];
  /** An exported list of names, with the type of its items. */
  readonly list: {
    readonly name: string;
    readonly type: string;
    readonly comment: string;
    readonly items: readonly string[];
  };
  /** The declarations of its methods, in `Diagnoser`. */
  readonly methods: string;
}

/** What one form of diagnoser, or a further question, adds to the inside of a module. */
export interface Workings {
  readonly stepping: Stepping;
  /** The parts of the runtime that it uses. */
  readonly runtime: readonly (string | false | undefined)[];
  /** All its arrays, of which some may be packed. */
  readonly numbers: readonly Int32Array[];
  /** What goes into the fingerprint. */
  readonly machines?: Parameters<typeof fingerprint>[1];
  readonly fingerprinted: readonly Int32Array[];
  /** Its lines at the end of the module. Those of the diagnoser define `MACHINES`. */
  readonly data: readonly string[];
}

function head(specs: readonly SpecSummary[]): string {
  return [
    `// ${GENERATED}`,
    "//",
    ...specs.map(({ name, summary }) => `// ${stringLiteral(name)}: ${summary}`),
    "",
  ].join("\n");
}

function nameLists(
  { symbols, signals }: Inputs,
  specs: readonly SpecSummary[],
  additions: readonly Addition[],
  declare: (name: string, list: string) => string,
): string {
  return [
    "/** The symbols that the sensors can report. */",
    declare("observations", listLiteral(symbols.map(stringLiteral), "")),
    "",
    ...(signals.length > 0
      ? [
          "/** The levels that the sensors report. */",
          declare(
            "signals",
            listLiteral(
              signals.map(({ name }) => stringLiteral(name)),
              "",
            ),
          ),
          "",
        ]
      : []),
    ...additions.flatMap(({ list: { name, comment, items } }) => [
      `/** ${comment} */`,
      declare(name, listLiteral(items.map(stringLiteral), "")),
      "",
    ]),
    "/** The specifications that are watched. */",
    declare(
      "specs",
      listLiteral(
        specs.map(({ name }) => stringLiteral(name)),
        "",
      ),
    ),
    "",
  ].join("\n");
}

function writeTypes({ signals }: Inputs, additions: readonly Addition[]): string {
  return [
    ...(signals.length > 0 ? [writeSignalTypes(signals)] : []),
    ...additions.map(
      ({ list: { name, type } }) =>
        `/** One of \`${name}\`. */\nexport type ${type} = (typeof ${name})[number];\n`,
    ),
    publicTypes(
      [signals.length > 0 ? READ_TYPES : OBSERVE_TYPE, ...additions.map(({ methods }) => methods)].join("\n"),
    ),
  ].join("\n");
}

/** The declarations that go with a JavaScript module. */
export function writeDeclarations(
  inputs: Inputs,
  specs: readonly SpecSummary[],
  additions: readonly Addition[],
): string {
  return [
    head([...specs, ...additions.flatMap(({ summaries }) => summaries)]),
    nameLists(inputs, specs, additions, (name, list) => `export declare const ${name}: readonly ${list};`),
    writeTypes(inputs, additions),
    `${factoryComment(inputs.joinsAnywhere)}\nexport declare function createDiagnoser(options?: DiagnoserOptions): Diagnoser;\n`,
  ].join("\n");
}

/** A module that imports nothing, with only the parts of the runtime that its machines use. */
export function writeModule(
  inputs: Inputs,
  specs: readonly SpecSummary[],
  additions: readonly Addition[],
  workings: readonly Workings[],
  language: "ts" | "js",
): string {
  const { symbols, signals, joinsAnywhere } = inputs;
  const inLanguage = (code: string): string => code.replace(/«([^»]*)»/g, language === "ts" ? "$1" : "");
  const hasSignals = signals.length > 0;
  const all = <Item>(part: (one: Workings) => readonly Item[] | undefined): Item[] =>
    workings.flatMap((one) => part(one) ?? []);
  const [locals, parts, lines, methods] = (["locals", "parts", "lines", "methods"] as const).map((part) =>
    all(({ stepping }) => stepping[part]),
  );
  const front = (hasSignals ? signalFront : symbolFront)({ locals, parts, lines });
  const runtime = [
    language === "ts" && writeTypes(inputs, additions),
    `${factoryComment(joinsAnywhere)}\n${factory({ ...front, methods: [front.methods, ...methods].join("\n") })}`,
    SUPPORT,
    hasSignals && `${REGISTER}\n${writeEncoder(signals)}`,
    ...all((one) => one.runtime),
    all(({ numbers }) => numbers).some(needsPacking) && UNPACK,
  ];
  const names = [
    ...symbols,
    ...signals.map(({ name, type, values }) => JSON.stringify([name, values ?? type])),
    ...additions.map(({ list }) => JSON.stringify(list.items)),
  ];
  return [
    head([...specs, ...additions.flatMap(({ summaries }) => summaries)]),
    nameLists(
      inputs,
      specs,
      additions,
      (name, list) => `export const ${name} = ${list}${inLanguage("« as const»")};`,
    ),
    ...runtime.flatMap((part) => (part ? inLanguage(part) : [])),
    `const FINGERPRINT = "${fingerprint(
      names,
      all(({ machines }) => machines),
      all(({ fingerprinted }) => fingerprinted),
    )}";\n`,
    ...all(({ data }) => data).map(inLanguage),
  ].join("\n");
}
