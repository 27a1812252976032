import { createRequire } from "node:module";
import { KrylovError } from "@krylov/core";
import { Command, CommanderError } from "commander";
import { configureMachine } from "./command.js";
import { convertCommand } from "./commands/convert.js";
import { infoCommand } from "./commands/info.js";
import { lstsqCommand, solveCommand } from "./commands/linear.js";
import { listCommand } from "./commands/list.js";
import { pcaCommand } from "./commands/pca.js";
import { eigCommand, svdCommand } from "./commands/spectral.js";
import { normalizeSwitches } from "./flags.js";
import type { Flags } from "./flags.js";
import { withFlags } from "./format.js";
import { loadPlugins } from "./plugins.js";
import { refuseRanks } from "./ranks.js";
import { Interruption, print } from "./terminal.js";
import type { Terminal } from "./terminal.js";

const COMMANDS = [
  solveCommand,
  lstsqCommand,
  svdCommand,
  eigCommand,
  pcaCommand,
  infoCommand,
  convertCommand,
  listCommand,
];

const NOT_FINISHED = 1;
const BAD_INPUT = 2;

const examples = (lines: readonly string[]): string =>
  `\nExamples:\n${lines.map((line) => `  krylov ${line}`).join("\n")}`;

function createProgram(terminal: Terminal, finish: (code: number) => void): Command {
  const program = new Command("krylov")
    .description("Sparse linear systems, least squares, singular values and eigenvalues.")
    .option("-V, --version", "Show the version")
    .helpOption("-h, --help", "Show this help")
    .helpCommand("help [command]", "Show the flags of a command")
    .option("--plugin <module>", "Load a plugin from a path or a package; may be repeated")
    .configureHelp({
      showGlobalOptions: true,
      subcommandTerm: (command) =>
        `${command.name()} ${command.usage().replace("[options]", "").trim()}`,
    })
    .exitOverride()
    .configureOutput({
      writeOut: (text) => terminal.stdout.write(text),
      writeErr: (text) => terminal.stderr.write(text),
      outputError: () => undefined,
    })
    .addHelpText("after", examples(COMMANDS.map((command) => command.examples[0])))
    .addHelpText(
      "after",
      "\nExit code: 0 converged or done, 1 not converged or stopped, 2 bad input or usage.",
    )
    .on("option:version", () => {
      print(terminal.stdout, [createRequire(import.meta.url)("../../package.json").version]);
      throw new CommanderError(0, "krylov.version", "");
    });

  for (const { name, summary, examples: lines, declare, run: act } of COMMANDS) {
    const command = program
      .command(name)
      .description(summary)
      .addHelpText("after", examples(lines));
    command.option("--json", "Print one JSON object");
    declare(command);
    command.action(async () => {
      const flags = command.opts<Flags>();
      refuseRanks(name, process.env);
      configureMachine(flags);
      finish(await act(terminal, command.args, flags));
    });
  }
  return program;
}

function explain(error: unknown): string {
  if (error instanceof CommanderError) {
    const message = error.message.replace(/^error: (.)/, (_, letter: string) =>
      letter.toUpperCase(),
    );
    return message.includes("Did you mean")
      ? message
      : `${message.replace(/\.$/, "")}. See --help.`;
  }
  return error instanceof KrylovError
    ? withFlags(error.message)
    : String(Object(error).message ?? error);
}

/** Runs the command line and resolves to its exit code. A fault is one line on standard error. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  let code = 0;
  try {
    await loadPlugins(args);
    const program = createProgram(terminal, (result) => (code = result));
    await program.parseAsync(
      args.length > 0 ? normalizeSwitches(args, program.commands) : ["--help"],
      { from: "user" },
    );
    return code;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    if (error instanceof CommanderError && error.code === "commander.help") return BAD_INPUT;
    print(terminal.stderr, [`krylov: ${explain(error).replace(/\s*\n\s*/g, " ")}`]);
    return error instanceof Interruption ? NOT_FINISHED : BAD_INPUT;
  }
}
