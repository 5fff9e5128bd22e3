import { Command, CommanderError } from "@commander-js/extra-typings";
import manifest from "../../package.json" with { type: "json" };
import { fileError } from "../files/read-files.ts";
import { checkCommand } from "./check-command.ts";
import { convertCommand } from "./convert-command.ts";
import { drawCommand } from "./draw-command.ts";
import { EXIT, reportError } from "./exit-status.ts";
import { generateCommand } from "./generate-command.ts";
import { infoCommand } from "./info-command.ts";
import { learnCommand } from "./learn-command.ts";
import { locateCommand } from "./locate-command.ts";
import { ltlCommand } from "./ltl-command.ts";
import { netlistCommand } from "./netlist-command.ts";
import { examples } from "./options.ts";
import { playgroundCommand } from "./playground-command.ts";
import { probeCommand } from "./probe-command.ts";
import { refuseOverridingFlags } from "./repeated-flags.ts";
import { runCommand } from "./run-command.ts";
import { sensorsCommand } from "./sensors-command.ts";
import { simulateCommand } from "./simulate-command.ts";

const EXIT_HELP = `

Exit status:
  0  all is well               2  bad input or usage
  1  the answer is negative    3  a limit was reached, so there is no answer`;

/** Runs the command line, and sets the exit status. */
export async function main(args: readonly string[]): Promise<void> {
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // A reader such as `head` that has seen enough is no error.
    process.exit(
      error.code === "EPIPE" ? process.exitCode : reportError(fileError("write", "the output", error)),
    );
  });
  const program = new Command("ltl-diagnoser")
    .description("Will a failure show in what the sensors report, and how soon?")
    .version(manifest.version)
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .showHelpAfterError("(add --help to see the usage)")
    .addHelpText(
      "after",
      examples("check plant.des", "generate plant.des -o diagnoser.ts", "run plant.des machine.log") +
        EXIT_HELP,
    )
    .exitOverride();
  const groups = {
    "Designing:": [
      checkCommand,
      playgroundCommand,
      sensorsCommand,
      locateCommand,
      learnCommand,
      infoCommand,
      drawCommand,
      convertCommand,
      ltlCommand,
    ],
    "Building:": [generateCommand, simulateCommand],
    "Operating:": [runCommand, probeCommand, netlistCommand],
  };
  for (const [heading, commands] of Object.entries(groups))
    for (const command of commands.map((create) => create())) {
      refuseOverridingFlags(command);
      program.addCommand(command.copyInheritedSettings(program).helpGroup(heading));
    }
  program.commandsGroup("Help:").helpCommand("help [command]", "show the arguments and flags of a command");
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
    else process.exitCode = reportError(error);
  }
}
