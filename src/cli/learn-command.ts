import { Command, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { examples, seconds, wholeNumber } from "./options.ts";

export function learnCommand(): CommandUnknownOpts {
  return new Command("learn")
    .description("learn a model from running code, and check requirements on it")
    .argument("<adapter>", "a module whose default export has inputs, reset() and step(input)")
    .argument("[specs]", "a .des file with specifications over input.X and output.Y")
    .optionsGroup("Limits:")
    .option("--max-symbols <n>", "stop after sending this many inputs", wholeNumber(0))
    .option("--timeout <seconds>", "stop after this long", seconds)
    .option("--step-timeout <seconds>", "wait this long for one answer", seconds, 10)
    .optionsGroup("Options:")
    .option("-o, --output <file>", "write the machine, as a .des or .dot file")
    .option("--seed <n>", "the same seed asks the same questions (default: 1)", wholeNumber(0))
    .option("--test-symbols <n>", "the inputs of the tests that the last machine must pass", wholeNumber(0))
    .option("--json", "print the result as JSON")
    .addHelpText("after", examples("learn adapter.ts requirements.des -o controller.des"))
    .action(async (adapter, specs, flags) => {
      const { tellLearning } = await import("./learning/tell-learning.ts");
      await tellLearning(adapter, specs, flags);
    });
}
