import { ModelError, type Finding } from "../automata/model/errors.ts";
import type { Model } from "../automata/model/model.ts";
import { escapeUnprintable, listInWords, named, showNumber } from "../automata/model/names.ts";
import type { Source } from "../automata/model/span.ts";
import { CifFiles } from "./formats/cif/read-cif.ts";
import { warnOfGuessedEncodings } from "./formats/guessed-encoding.ts";
import { formatError, type ImportedAutomaton } from "./formats/imported.ts";
import { linkImports, withControl, type Import } from "./formats/link-imports.ts";
import { formatOfName, formatOfSource, isNetlist, readForeign } from "./formats/read-foreign.ts";
import { Findings } from "./input/findings.ts";
import { INPUT_LIMITS, refuseIfTooLarge, sizeOf } from "./input/input-limits.ts";
import { parseAddedSpec, type AddedSpec } from "./parse/added-specs.ts";
import { parseStatements } from "./parse/parse.ts";
import { wholeOf, type ComponentSyntax, type Name, type StatementSyntax } from "./parse/syntax.ts";
import type { Observed, WrittenImport, WrittenStatement } from "./parse/written.ts";
import { buildModel } from "./resolve/build-model.ts";
import { expand } from "./templates/expand.ts";

/** How a model is read. */
export interface ModelOptions {
  /** New values for the model's constants. */
  constants?: Readonly<Record<string, number>>;
  /** What is seen of a step of an automaton in DOT. The default is both. */
  observe?: Observed;
  /** Leaves out the requirements and supervisors of a design in CIF. */
  plantsOnly?: boolean;
}

export interface ReadOptions extends ModelOptions {
  readonly added?: readonly AddedSpec[];
  /** Automata that come from objects rather than files. */
  readonly imports?: readonly Import[];
  /** Reads a file that another names. It gives the same object whenever it is the same file. */
  readonly open?: (path: string, from: Source) => Source;
}

/** Reads files of any format, and those that they import, as one model. */
export function readModel(sources: readonly Source[], options: ReadOptions = {}): Model {
  return new ModelReader(options).read(sources);
}

class ModelReader {
  readonly #options: ReadOptions;
  readonly #findings = new Findings();
  readonly #notes: Finding[] = [];
  readonly #sources = new Set<Source>();
  readonly #written: WrittenStatement[][] = [];
  readonly #size = { lines: 0, words: 0 };
  readonly #imports: Import[];
  readonly #cif = new CifFiles(this.#findings);
  /** Whether the CIF files that are named so far give only their plants. */
  #plantsOnly: boolean | undefined;
  readonly #faults: (readonly StatementSyntax[])[] = [];

  constructor(options: ReadOptions) {
    this.#options = options;
    this.#imports = [...(options.imports ?? [])];
  }

  read(sources: readonly Source[]): Model {
    const findings = this.#findings;
    const { added = [], constants = {}, observe = "both" } = this.#options;
    if (!["inputs", "outputs", "both"].includes(observe))
      findings.add(undefined, 'observe must be "inputs", "outputs" or "both"');
    for (const [name, value] of Object.entries(constants)) {
      if (!Number.isInteger(value) || Math.abs(value) > INPUT_LIMITS.integer)
        findings.add(
          undefined,
          `the constant ${named(name)} must be a whole number within ±${showNumber(INPUT_LIMITS.integer)}`,
        );
    }
    findings.throwIfAny();
    // A file that is also imported is read as its import says.
    for (const source of sources.toSorted((a, b) => +isDes(b) - +isDes(a)))
      this.#include(source, [], undefined, sources.length === 1);
    if (this.#plantsOnly !== undefined) findings.throwIfAny();
    const design = this.#cif.translate(!!this.#plantsOnly);
    const isEvent = (name: string): boolean =>
      !!design?.events.has(name) || this.#imports.some(({ automaton }) => automaton.events.has(name));
    const extra = added.flatMap((spec) => parseAddedSpec(spec, isEvent, findings));
    findings.throwIfAny();
    const statements = [
      ...this.#faults.flat(),
      ...expand([...this.#written.flat(), ...extra], new Map(Object.entries(constants)), findings),
    ];
    findings.throwIfAny();
    const all = linkImports(this.#imports, design, statements, findings, this.#notes);
    findings.throwIfAny();
    const events = new Set(
      all.flatMap((statement) =>
        statement.kind === "events" ? statement.names.map(({ text }) => text) : [],
      ),
    );
    const whole = all.map((statement) =>
      statement.kind === "languageFile"
        ? this.#readLanguage(statement.name, statement.path, events)
        : statement,
    );
    const notes = [
      ...(design?.notes ?? []),
      ...this.#imports.flatMap(({ automaton }) => automaton.notes),
      ...this.#notes,
    ];
    const model = withControl(buildModel(whole, [...this.#sources], notes), this.#imports, design);
    return { ...model, notes: [...model.notes, ...warnOfGuessedEncodings(model)] };
  }

  #include(source: Source, importers: readonly Source[], how?: WrittenImport, isAlone = false): void {
    if (importers.includes(source)) {
      const cycle = [...importers.slice(importers.indexOf(source)), source].map(({ file }) =>
        escapeUnprintable(file),
      );
      throw formatError(
        how?.path.span,
        `the imports go in a circle: ${cycle.join(" -> ")}`,
        "remove one of them; the files of a model share all their names",
      );
    }
    if (isNetlist(source))
      throw formatError(
        how?.path.span,
        `${escapeUnprintable(source.file)} is a netlist, not a model`,
        "`netlist` diagnoses it from a log, and `convert` writes it as a model",
      );
    const isCif = formatOfSource(source) === "cif";
    if (isCif && (how || !this.#sources.has(source))) this.#chooseParts(how);
    else if (how?.plantsOnly)
      this.#findings.add(how.path.span, "only a design in CIF has plants", "remove `only plants`");
    if (this.#sources.has(source) && !how?.name) return;
    this.#admit(source, how?.path);
    if (!/\S/.test(source.text) && !(isAlone && isDes(source)))
      throw formatError(wholeOf(source), "this file is empty", "see whether it was saved whole");
    if (how?.observe && formatOfSource(source) !== "dot")
      this.#findings.add(
        how.path.span,
        "only an automaton in DOT has inputs and outputs",
        "remove `observe`",
      );
    if (isCif && how?.name)
      return this.#findings.add(how.name.span, "a design in CIF names its own components", "remove `as`");
    if (isCif) return this.#cif.add(source, (path) => this.#openCif(path));
    if (!isDes(source)) {
      const { automata, faults } = readForeign(
        source,
        how?.observe ?? this.#options.observe ?? "both",
        this.#notes,
      );
      const stem = source.file.replace(/^.*[/\\]|\.\w+$/g, "").normalize("NFC");
      this.#faults.push(faults);
      // A name that is given as a string gets a number, once it is taken.
      for (const [i, automaton] of automata.entries())
        this.#imports.push({ automaton, name: (i === 0 ? how?.name : how?.name?.text) ?? stem });
      return;
    }
    if (how?.name)
      return this.#findings.add(
        how.name.span,
        "a .des file names its own components",
        "remove `as`, or use a template",
      );
    const statements = parseStatements(source, this.#findings);
    for (const statement of statements)
      if (statement.kind === "import")
        this.#include(this.#open(statement.path), [...importers, source], statement);
    this.#written.push(statements);
  }

  /** All CIF files form one design. One from the command line follows the imports. */
  #chooseParts(how: WrittenImport | undefined): void {
    const plantsOnly = !!this.#options.plantsOnly || !!(how ? how.plantsOnly : this.#plantsOnly);
    if (plantsOnly !== (this.#plantsOnly ??= plantsOnly))
      this.#findings.add(
        how?.path.span,
        "the CIF files of a model form one design, so their imports must agree",
        "write `only plants` after all of them, or after none",
      );
  }

  #openCif(path: Name): Source | undefined {
    const source = this.#open(path);
    if (!["cif", undefined].includes(formatOfName(source.file)))
      throw formatError(path.span, "a CIF file can import only CIF files", "import both from a .des file");
    if (this.#sources.has(source)) return undefined;
    this.#admit(source, path);
    return source;
  }

  #admit(source: Source, path: Name | undefined): void {
    if (Math.max(this.#sources.add(source).size, this.#imports.length) > INPUT_LIMITS.files) {
      throw formatError(
        path?.span,
        `a model can have at most ${showNumber(INPUT_LIMITS.files)} files`,
        "join some of them",
      );
    }
    refuseIfTooLarge(source.text.length, source.file);
    const size = sizeOf(source.text);
    for (const unit of ["lines", "words"] as const) {
      if ((this.#size[unit] += size[unit]) <= INPUT_LIMITS[unit]) continue;
      throw formatError(
        undefined,
        `with ${escapeUnprintable(source.file)}, the model has more than ${showNumber(INPUT_LIMITS[unit])} ${unit}`,
        "give the components one by one, not their composition",
      );
    }
  }

  #open({ text, span }: Name): Source {
    const { open } = this.#options;
    if (!open)
      throw formatError(span, "a model that is given as text cannot name files", "read it with `loadModel`");
    try {
      return open(text, span.source);
    } catch (error) {
      const problem = error instanceof ModelError ? error.problems[0] : undefined;
      throw problem && problem.line === undefined ? formatError(span, problem.message, problem.hint) : error;
    }
  }

  /** The automaton of a specification. Its events that the plant lacks never happen, so they are dropped. */
  #readLanguage(name: Name, path: Name, events: ReadonlySet<string>): ComponentSyntax {
    const source = this.#open(path);
    this.#admit(source, path);
    if (formatOfSource(source) === "cif")
      throw formatError(
        path.span,
        "a language cannot be read from CIF",
        "`convert` the automaton to .des first",
      );
    const syntax = isDes(source)
      ? this.#onlyComponent(source, path)
      : this.#automatonIn(source, path).toSyntax("language", name);
    const isKnown = ({ text }: Name): boolean => events.has(text);
    const lacking = new Set<string>();
    const members = syntax.members.flatMap((member): ComponentSyntax["members"] => {
      if (!("events" in member) || member.events.length === 0) return [member];
      for (const event of member.events) if (!isKnown(event)) lacking.add(event.text);
      return member.events.some(isKnown) ? [{ ...member, events: member.events.filter(isKnown) }] : [];
    });
    if (lacking.size > 0) {
      const message = `the plant does not have ${listInWords([...lacking].map(named), "or", 5)} of the language ${named(name.text)}`;
      this.#notes.push({
        span: path.span,
        message,
        hint: "such an event never happens; see whether a file of the plant is missing",
      });
    }
    return { ...syntax, kind: "language", name, members };
  }

  #automatonIn(source: Source, path: Name): ImportedAutomaton {
    const { automata } = readForeign(source, "both", []);
    if (automata.length === 0)
      throw formatError(
        path.span,
        "expected an automaton, found a failure map",
        "give it beside the model's files",
      );
    if (automata.length > 1)
      throw formatError(
        path.span,
        `expected one automaton in this file, found ${automata.length}`,
        "a language is one automaton",
      );
    this.#notes.push(...automata[0].notes);
    return automata[0];
  }

  #onlyComponent(source: Source, path: Name): ComponentSyntax {
    const written = parseStatements(source, this.#findings);
    this.#findings.throwIfAny();
    const own = new Set(
      written.flatMap((statement) => (statement.kind === "const" ? statement.name.text : [])),
    );
    const constants = Object.entries(this.#options.constants ?? {}).filter(([name]) => own.has(name));
    const automata = expand(written, new Map(constants), this.#findings).filter(
      (statement): statement is ComponentSyntax => "members" in statement,
    );
    this.#findings.throwIfAny();
    if (automata.length !== 1)
      throw formatError(
        path.span,
        `expected one component in this file, found ${automata.length}`,
        "a language is one automaton",
      );
    return automata[0];
  }
}

function isDes(source: Source): boolean {
  return formatOfSource(source) === "des";
}
