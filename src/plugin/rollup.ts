import { plugin } from "./plugin.ts";

export type { PluginOptions } from "./plugin.ts";

/** Lets Rollup import a `.des` model as its diagnoser. */
const ltlDiagnoser: typeof plugin.rollup = plugin.rollup;
export default ltlDiagnoser;
