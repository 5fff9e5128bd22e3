// `run` on long logs. Some status changes on every second line, so this measures the printing too.
import { match } from "node:assert/strict";
import { cost, inProject, report, save, timeCommand } from "./measure.mjs";

const CYCLE = [
  "open_valve",
  "nothing",
  "start_pump",
  "flow",
  "stop_pump",
  "nothing",
  "close_valve",
  "nothing",
];

function timeRun(cycle, lines) {
  const log = save("log.txt", `${cycle.join("\n")}\n`.repeat(lines / cycle.length));
  const result = timeCommand(["run", inProject("examples/pump-valve.des"), log], 1);
  match(result.stdout.slice(-200), new RegExp(`After ${lines.toLocaleString("en-US")} symbols`));
  return { ...result, rate: lines / result.seconds };
}

export function logs() {
  const [short, long] = [1e6, 1e7].map((lines) => timeRun(CYCLE, lines));
  report("1,000,000 plain lines", cost(short));
  const figure = `${cost(long)}: ${(long.rate / 1e6).toFixed(1)} million a second`;
  report(
    "10,000,000 plain lines",
    figure,
    "1 million, flat memory",
    long.rate >= 1e6 && long.megabytes < 1.5 * short.megabytes,
  );
  report(
    "1,000,000 rows of CSV",
    cost(
      timeRun(
        CYCLE.map((symbol) => `2026-01-01 08:00:00,${symbol}`),
        1e6,
      ),
    ),
  );
}
