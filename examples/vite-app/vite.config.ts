// After `npm run build`, start it from the project's root with `npx vite examples/vite-app`.
import ltlDiagnoser from "ltl-diagnoser/vite";
import { defineConfig } from "vite";

export default defineConfig({ plugins: [ltlDiagnoser({ maxDelay: 8 })] });
