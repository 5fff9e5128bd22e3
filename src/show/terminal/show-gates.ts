import { showPosition } from "../../../automata/model/errors.ts";
import { counted, escapeUnprintable, listInWords, named, showNumber } from "../../../automata/model/names.ts";
import { hasFlipFlops, UNSEEN, type Netlist, type Session } from "../../../automata/model/netlist.ts";
import { LONGEST_TEST } from "../../../diagnosability/netlist/next-test.ts";
import type { NetlistReport } from "../../report/netlist-report.ts";
import { pad, paragraph, widest } from "./layout.ts";

const MOST_SHOWN = 10;

interface Question {
  readonly faults?: string;
  readonly maxFaults: number;
  readonly verbose?: boolean;
}

export function showGates(
  netlist: Netlist,
  sessions: readonly Session[],
  report: NetlistReport,
  question: Question,
): string {
  const { diagnoses, complete, gates } = report;
  const { faults = "stuck", maxFaults, verbose } = question;
  const count = sessions.reduce((sum, { length }) => sum + length, 0);
  const rows = count === 1 ? "row" : counted(count, "row");
  const part = faults === "stuck" ? "stuck gate" : "faulty gate";
  const say = (text: string): string[] => paragraph(text, "");
  if (diagnoses.length === 0) {
    const hint =
      faults === "stuck"
        ? "A fault that comes and goes needs `--faults any`, and `--max-faults` allows more."
        : "`--max-faults` allows more.";
    return say(
      `The circuit is broken, but no set of up to ${counted(maxFaults, part)} explains the ${rows}. ${hint}`,
    ).join("\n");
  }
  const size = diagnoses[0].faults.length;
  if (size === 0) {
    const unseen = netlist.outputs
      .filter((_, i) =>
        sessions.every((session) => session.every((row) => row[netlist.inputCount + i] === UNSEEN)),
      )
      .map((wire) => named(netlist.names[wire]));
    const caveat = unseen.length > 0 ? `, though no row shows ${listInWords(unseen, "or", 5)}` : "";
    return say(`A healthy circuit explains the ${rows}${caveat}.`).join("\n");
  }
  const some = (lines: readonly string[]): string[] =>
    verbose || lines.length <= MOST_SHOWN + 1
      ? [...lines]
      : [
          ...lines.slice(0, MOST_SHOWN),
          `  ... and ${showNumber(lines.length - MOST_SHOWN)} more, which --verbose lists`,
        ];
  const width = widest(gates.map(({ name }) => escapeUnprintable(name)));
  const ways = complete
    ? counted(diagnoses.length, "way")
    : `more ways than the ${showNumber(diagnoses.length)} that --limit allows`;
  return [
    ...say(`It takes ${counted(size, part)} to explain the ${rows}, in ${ways}:`),
    ...some(diagnoses.map((one) => `  ${escapeUnprintable(one.faults.join(", "))}`)),
    ...(size > 1 && diagnoses.length > 1
      ? [
          "",
          "The gates, by the share of these diagnoses that they are in:",
          ...some(
            gates.map(
              ({ name, position, share }) =>
                `  ${(share < 0.01 ? "<1" : share < 1 ? Math.min(99, 100 * share).toFixed(0) : "100").padStart(3)}%  ${pad(escapeUnprintable(name), width)}  ${showPosition(position)}`,
            ),
          ),
        ]
      : []),
    ...(report.next === undefined ? [] : ["", ...showNext(netlist, report)]),
  ].join("\n");
}

function showNext(netlist: Netlist, { diagnoses, complete, next, groups = [] }: NetlistReport): string[] {
  if (diagnoses.length === 1 && complete) return ["There is one diagnosis, so no further test is needed."];
  if (!next)
    return [
      hasFlipFlops(netlist)
        ? `No test of up to ${LONGEST_TEST} cycles tells them apart.`
        : "No input tells them apart.",
    ];
  const inputs = netlist.names.slice(0, netlist.inputCount);
  const most = groups.reduce((largest, { length }) => Math.max(largest, length), 0);
  const left = complete
    ? ` Whatever comes out, ${most > 1 ? `at most ${showNumber(most)}` : "only one"} of them will fit.`
    : "";
  return [
    ...paragraph(
      `Apply ${next.length > 1 ? "these rows" : "this row"} next${hasFlipFlops(netlist) ? ", without a reset" : ""}, and add the outputs to the log.${left}`,
      "",
    ),
    ...[inputs.map(escapeUnprintable), ...next.map((row) => inputs.map((name) => row[name]))].map(
      (cells) => `  ${cells.join(",")}`,
    ),
  ];
}
