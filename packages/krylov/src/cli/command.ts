import { configure, KrylovError } from "@krylov/core";
import type { Configuration, Kind, OptionSpecs } from "@krylov/core";
import { Option } from "commander";
import type { Command } from "commander";
import { registry } from "../registry.js";
import { addFlags, isTypable, prefixed, typedOptions } from "./flags.js";
import type { Flags } from "./flags.js";
import { kebab } from "./format.js";
import { belongsToMethod, inputOptions, loadVector } from "./input.js";
import type { Terminal } from "./terminal.js";

/** A command of the program. */
export interface Subcommand {
  readonly name: string;
  readonly summary: string;
  /** Lines that follow "krylov " in the help. */
  readonly examples: readonly string[];
  /** Adds its arguments and flags. */
  declare(command: Command): void;
  /** Resolves to the exit code. */
  run(terminal: Terminal, args: readonly string[], flags: Flags): Promise<number>;
}

export const MATRIX_HELP = 'a matrix file, - for standard input, or "gallery:NAME?n=…"';

const machineOptions: OptionSpecs = {
  threads: { type: "integer", summary: "The most threads to use" },
  backend: { type: "choice", summary: "The kernels to run on", choices: ["wasm", "js"] },
};

/** Out of sight, the flags of reading once more after a prefix. */
export function addPrefixedFlags(command: Command, prefix: string): void {
  const specs = Object.entries(inputOptions()).filter(([name, spec]) => isTypable(name, spec));
  addFlags(
    command,
    Object.fromEntries(specs.map(([name, spec]) => [prefixed(prefix, name), spec])),
  );
}

/** The flags of every command that reads a matrix. */
export function addInputFlags(command: Command): void {
  addFlags(command, inputOptions(), "Reading the matrix:");
  addPrefixedFlags(command, "in");
  addFlags(command, machineOptions, "Machine:");
}

export function configureMachine(flags: Flags): void {
  configure(typedOptions(flags, machineOptions) as Partial<Configuration>);
}

const autoOptions: OptionSpecs = {
  memoryBudget: { type: "number", summary: 'The bytes that the method "auto" may use' },
};

function methodOptions(kind: Kind): OptionSpecs {
  return Object.assign({}, ...registry.list(kind).map(({ options }) => options));
}

/** `--method`, the options that all methods of a kind share, and out of sight each method's own. */
export function addMethodFlags(command: Command, kind: Kind, shared: OptionSpecs): void {
  const summary = `A name from "krylov list ${kind}", or auto (the default). "krylov list NAME" shows a method's own flags`;
  command.addOption(new Option("-m, --method <name>", summary).helpGroup("Method:"));
  addFlags(command, { ...shared, ...autoOptions }, "Method:");
  const reading = inputOptions();
  const own = Object.entries(methodOptions(kind)).filter(([name]) => !(name in reading));
  addFlags(command, Object.fromEntries(own));
}

/** The options for the library. A vector may be given as a file. */
export async function optionsOfMethod(
  terminal: Terminal,
  flags: Flags,
  kind: Kind,
  shared: OptionSpecs,
): Promise<Record<string, unknown>> {
  const { method } = flags;
  const own =
    typeof method === "string" && registry.has(kind, method)
      ? registry.get(kind, method).options
      : {};
  const specs: OptionSpecs = { ...methodOptions(kind), ...own, ...shared, ...autoOptions };
  const reading = inputOptions();
  const isForMethod = ([name]: [string, unknown]): boolean =>
    name !== "out" && (name in shared || !(name in reading) || belongsToMethod(flags, name));
  const options = typedOptions(
    Object.fromEntries(Object.entries(flags).filter(isForMethod)),
    specs,
  );
  for (const [name, value] of Object.entries(options)) {
    const isShared = name in shared || name in autoOptions;
    if (!isShared && (method ?? "auto") === "auto") {
      const owners = registry
        .list(kind)
        .filter((entry) => name in entry.options)
        .map((entry) => entry.name);
      const message = `--${kebab(name)} needs a --method that has it: ${owners.join(", ")}.`;
      throw new KrylovError("unknown-option", message, { option: name });
    }
    const { type, choices } = specs[name];
    if (
      typeof value !== "string" ||
      choices?.includes(value) ||
      (type !== "vector" && type !== "object")
    )
      continue;
    options[name] = (await loadVector(terminal, value, flags)).values;
  }
  return { ...options, method };
}
