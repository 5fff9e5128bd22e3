import { Command, Option, type CommandUnknownOpts } from "@commander-js/extra-typings";
import { examples, wholeNumber } from "./options.ts";

export function playgroundCommand(): CommandUnknownOpts {
  return new Command("playground")
    .description("edit, check and play a model in the browser")
    .argument("[model...]", "the model's files (default: an example)")
    .option("--port <n>", "serve on this port of the loopback address; 0 takes any free one", wholeNumber(0))
    .addOption(new Option("--out <dir>", "write the page as static files instead").conflicts("port"))
    .addHelpText("after", examples("playground plant.des", "playground --out site"))
    .action(async (paths, { port, out }) => {
      const { servePlayground, writePlayground } = await import("./playground/host-playground.ts");
      if (out === undefined) await servePlayground(paths, port);
      else writePlayground(paths, out);
    });
}
