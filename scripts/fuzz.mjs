// Runs seeded tests at length, in batches. usage: npm run fuzz -- [TESTS [CASES [FIRST_SEED]]]
import { spawnSync } from "node:child_process";

const BATCH = 5000;
const [tests = "fuzz", cases = 100_000, firstSeed = 1000] = process.argv.slice(2);

for (let done = 0; done < cases; done += BATCH) {
  const count = Math.min(BATCH, cases - done);
  const env = { ...process.env, CASES: count, FIRST_SEED: Number(firstSeed) + done };
  const { status } = spawnSync(
    process.execPath,
    ["node_modules/vitest/vitest.mjs", "run", tests, "--reporter=dot", "--testTimeout=0"],
    { env, stdio: "inherit" },
  );
  if (status !== 0) process.exit(1);
  console.log(`${done + count} cases of each test in "${tests}" have passed`);
}
