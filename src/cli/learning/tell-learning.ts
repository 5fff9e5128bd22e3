import { accessSync, constants } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { escapeUnprintable } from "../../../automata/model/names.ts";
import { writeMealyDes, writeMealyDot } from "../../../grammar/formats/write-mealy.ts";
import { readSource, withFile } from "../../files/read-files.ts";
import { refuseAmong, writeFiles, type Output } from "../../files/write-files.ts";
import { caveatOf, type Knowledge } from "../../report/describe-learning.ts";
import { wrap } from "../../show/terminal/layout.ts";
import { showLearned, showViolation } from "../../show/terminal/show-learned.ts";
import { EXIT } from "../exit-status.ts";
import { formatOf } from "../options.ts";
import { print, printError, printJson, progressLine } from "../terminal.ts";
import type { Task } from "./protocol.ts";
import { supervise } from "./supervise.ts";

const INTERRUPTED = 130;
const HEAD_WIDTH = 100;

type Flags = Task["options"] & {
  readonly output?: string;
  readonly json?: boolean;
};

/** Learns a system, writes what was learned however it ends, and sets the exit status. */
export async function tellLearning(
  adapter: string,
  specsPath: string | undefined,
  { output, json, ...options }: Flags,
): Promise<void> {
  const format = output === undefined ? undefined : formatOf(output, ["des", "dot"], "");
  refuseAmong([adapter, specsPath ?? adapter], [output]);
  withFile("read", adapter, () => accessSync(adapter, constants.R_OK));
  const specs = specsPath === undefined ? undefined : readSource(specsPath);
  const progress = progressLine();
  const told = new Set<string>();
  const { knowledge, faults, requirementCount, error, isLimit } = await supervise(
    { adapter, specs, options },
    (news) => {
      if (news.kind === "progress") progress(news);
      if (news.kind === "warning") printError(news.message);
      if (news.kind !== "violation" || json || news.isFault) return;
      told.add(news.violation.spec);
      print(`${showViolation(news.violation)}\n`);
    },
  );
  if (error) printError(error);
  const violations = knowledge?.violations.filter(({ spec }) => !faults.includes(spec)) ?? [];
  const isNegative = violations.length > 0 || !!knowledge?.suspicions.length;
  process.exitCode = error && !isLimit ? EXIT.badInput : exitStatusOf(isNegative, knowledge?.stopped);
  if (!knowledge)
    return error ? undefined : printError("no answer: learning stopped before there was a first machine");
  if (json) printJson({ ...knowledge, caveat: caveatOf(knowledge) });
  else
    print(
      [
        ...violations.filter(({ spec }) => !told.has(spec)).map(showViolation),
        showLearned(knowledge, faults, specs && requirementCount),
      ].join("\n\n"),
    );
  if (output === undefined || knowledge.machine.transitions.length === 0) return;
  const file = fileOf(knowledge, output, format === "dot", specsPath);
  try {
    writeFiles([file]);
  } catch (problem) {
    // Learning can take hours, so what cannot be written is printed.
    printError(file.text);
    throw problem;
  }
  if (!json) print(`wrote ${escapeUnprintable(file.path)}`);
}

function exitStatusOf(isNegative: boolean, stopped: Knowledge["stopped"] | undefined): number {
  if (isNegative) return EXIT.negative;
  if (stopped === "converged") return EXIT.ok;
  return stopped === "aborted" ? INTERRUPTED : EXIT.noAnswer;
}

function fileOf(knowledge: Knowledge, path: string, isDot: boolean, specs: string | undefined): Output {
  const { machine, unseen } = knowledge;
  const head = wrap(caveatOf(knowledge), HEAD_WIDTH);
  const dot = isDot ? writeMealyDot(machine, unseen, head) : undefined;
  if (dot !== undefined) return { path, text: dot };
  if (isDot)
    printError("warning: some input or output cannot be spelled in DOT, so the machine is written as .des");
  const imported = specs && relative(dirname(path), specs).replaceAll(sep, "/");
  return { path: isDot ? `${path}.des` : path, text: writeMealyDes(machine, unseen, head, imported) };
}
