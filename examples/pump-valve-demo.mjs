// Feeds a faulty run to the diagnoser that `npm run demo` generates from pump-valve.des.
import { createDiagnoser } from "../build/pump-valve.mjs";

const cycle = (reading) => [
  "open_valve",
  "nothing",
  "start_pump",
  reading,
  "stop_pump",
  "nothing",
  "close_valve",
  "nothing",
];

// The valve sticks, unseen, before the second cycle.
const log = [...cycle("flow"), ...cycle("pressure_only")];

const diagnoser = createDiagnoser();
console.log("\nThe generated diagnoser watches a plant whose valve will stick:\n");
for (const symbol of log) {
  diagnoser.observe(symbol);
  const status = diagnoser.status("stuck_closed");
  console.log(`  ${symbol.padEnd(14)} ${status}`);
  if (status === "fault") {
    console.log("\nALARM: stuck_closed");
    process.exit(0);
  }
}
console.error("The alarm did not come.");
process.exit(1);
