// The entry point `ltl-diagnoser/netlist`.
export { diagnoseNetlist, type NetlistOptions, type NetlistRow } from "./diagnose-netlist.ts";
export type { NetlistReport } from "./report/netlist-report.ts";
