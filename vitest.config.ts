import { defineConfig } from "vitest/config";

export default defineConfig({
  // The time-out only ends a hang. Speed is measured by `npm run bench`.
  test: { include: ["test/**/*.test.ts"], testTimeout: 300_000, hookTimeout: 300_000 },
});
