import { Option, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { examples, limitedCommand, limitsFrom, wholeNumber } from "./options.ts";

export function netlistCommand(): CommandUnknownOpts {
  return limitedCommand("netlist")
    .description("find the broken gates of a circuit from its inputs and outputs")
    .argument("<netlist>", "a .bench file")
    .argument("<log>", "a table with a column for each input and output; - is standard input")
    .addOption(
      new Option("--faults <kind>", "stuck at one value (the default), or any value in each row").choices([
        "stuck",
        "any",
      ] as const),
    )
    .option("--max-faults <n>", "the most faults in a diagnosis (default: 8)", wholeNumber(0))
    .option("--limit <n>", "the most diagnoses to list (default: 100000)", wholeNumber(1))
    .option("--next", "also find inputs that tell the diagnoses apart")
    .option("--verbose", "print every diagnosis and gate")
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      examples("netlist adder.bench tests.csv --next", "netlist adder.bench tests.csv --faults any"),
    )
    .action(async (netlist, log, flags) => {
      const { tellGates } = await import("./tell-gates.ts");
      await tellGates(netlist, log, { ...flags, ...limitsFrom(flags) });
    });
}
