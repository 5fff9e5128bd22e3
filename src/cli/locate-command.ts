import type { CommandUnknownOpts } from "@commander-js/extra-typings";
import { splitAnyLogs } from "./model-or-log.ts";
import {
  examples,
  modelCommand,
  modelFrom,
  optionsFrom,
  SITE_FLAG,
  startOption,
  wholeNumber,
  withLogFlags,
} from "./options.ts";

export function locateCommand(): CommandUnknownOpts {
  return withLogFlags(modelCommand("locate"))
    .description("find the lines of a model that are to blame")
    .usage("[options] <model...> [log...]")
    .argument(
      "<files...>",
      "the model's files, and then any logs, each from its own start; - is standard input",
    )
    .addOption(startOption())
    .option(...SITE_FLAG)
    .option("--max-changes <n>", "the most lines in a correction (default: 2)", wholeNumber(0))
    .option("--html <file>", "also write a page with the source, shaded by suspicion")
    .option("--verbose", "list every suspect")
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      examples("locate plant.des monday.log tuesday.log", "locate plant.des --html blame.html"),
    )
    .action(async (paths, flags) => {
      const { models, logs } = splitAnyLogs(paths);
      const model = modelFrom(models, flags);
      const { tellLocation } = await import("./tell-location.ts");
      await tellLocation(model, logs, { ...flags, ...optionsFrom(flags) });
    });
}
