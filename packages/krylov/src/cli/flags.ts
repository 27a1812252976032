import { KrylovError } from "@krylov/core";
import type { OptionSpec, OptionSpecs } from "@krylov/core";
import { Option } from "commander";
import type { Command } from "commander";
import { kebab } from "./format.js";

/** What was typed, by option name. */
export type Flags = Record<string, string | boolean | undefined>;

/** Options of the API that only a program can give. */
const FOR_PROGRAMS = [
  "signal",
  "registry",
  "resume",
  "name",
  "b",
  "out",
  "columnNames",
  "rowLabels",
];
const NUMBER = /^[+-]?(?:(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|Infinity)$/i;

export const isTypable = (name: string, { type }: OptionSpec): boolean =>
  type !== "function" && !FOR_PROGRAMS.includes(name);

/** The summary of an option with its choices and default. */
export function describeOption({ summary, choices, default: fallback }: OptionSpec): string {
  const spell = (value: unknown): string =>
    value === "\t" ? "tab" : value === " " ? "space" : String(value);
  const quoted = (value: unknown): string =>
    /\w/.test(spell(value)) ? spell(value) : `"${spell(value)}"`;
  const notes = [
    ...(choices ? [choices.map(quoted).join(" | ")] : []),
    ...(fallback === undefined || fallback === false ? [] : [`default ${quoted(fallback)}`]),
  ];
  return notes.length > 0 ? `${summary} (${notes.join("; ")})` : summary;
}

const PLACEHOLDERS: Record<string, string> = {
  number: "x",
  integer: "n",
  vector: "file",
  names: "a,b",
};

/** Adds a flag for each option that has none yet. Without a `group` they are left out of the help. */
export function addFlags(command: Command, specs: OptionSpecs, group?: string): void {
  for (const [name, spec] of Object.entries(specs)) {
    if (!isTypable(name, spec) || command.options.some((option) => option.attributeName() === name))
      continue;
    const add = (flag: string, summary: string, isShown: boolean): void => {
      const option = new Option(flag, summary).hideHelp(
        !group || !isShown || Boolean(spec.aliasOf),
      );
      if (spec.type === "names")
        option.argParser((more, before?: string) => (before ? `${before},${more}` : more));
      command.addOption(group ? option.helpGroup(group) : option);
    };
    if (spec.type !== "boolean") {
      add(`--${kebab(name)} <${PLACEHOLDERS[spec.type] ?? "value"}>`, describeOption(spec), true);
      continue;
    }
    add(`--${kebab(name)}`, spec.summary, spec.default !== true);
    add(
      `--no-${kebab(name)}`,
      `Do not: ${spec.summary[0].toLowerCase()}${spec.summary.slice(1)}`,
      spec.default === true,
    );
  }
}

/** Turns `--verify false` and `--verify=false` into `--no-verify`, and likewise for true. */
export function normalizeSwitches(args: readonly string[], commands: readonly Command[]): string[] {
  const switches = new Set(
    commands.flatMap(({ options }) =>
      options.filter(({ negate }) => negate).map(({ long }) => long),
    ),
  );
  const result: string[] = [];
  for (let k = 0; k < args.length; k++) {
    const [, name, attached] = /^--([\w-]+)(?:=(true|false))?$/.exec(args[k]) ?? [];
    const value = attached ?? args[k + 1];
    if (!switches.has(`--no-${name}`) || (value !== "true" && value !== "false"))
      result.push(args[k]);
    else {
      result.push(value === "true" ? `--${name}` : `--no-${name}`);
      if (!attached) k++;
    }
  }
  return result;
}

/** The value that typed text stands for. Text that fits no type stays text, for the library to refuse. */
export function parseValue(text: string, spec?: OptionSpec): unknown {
  const word = text === "tab" || text === "\\t" ? "\t" : text === "space" ? " " : text;
  const choice = spec?.choices?.find((candidate) => String(candidate) === word);
  if (choice !== undefined) return choice;
  if (spec?.type === "string" || spec?.type === "names") return text;
  if (text === "true" || text === "false") return text === "true";
  const items = text.split(",").map((item) => item.trim());
  if (items.every((item) => NUMBER.test(item))) {
    return items.length > 1 || spec?.type === "vector" ? items.map(Number) : Number(text);
  }
  try {
    return /^[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

/** The name of an option after a prefix: `--b-header` is `bHeader`. */
export const prefixed = (prefix: string, name: string): string =>
  `${prefix}${name[0].toUpperCase()}${name.slice(1)}`;

/** The options that were typed, of those that `specs` describes. */
export function typedOptions(flags: Flags, specs: OptionSpecs): Record<string, unknown> {
  const entries = Object.entries(specs).flatMap(([name, spec]) => {
    const flag = flags[name];
    return flag === undefined
      ? []
      : [[name, typeof flag === "string" ? parseValue(flag, spec) : flag]];
  });
  return Object.fromEntries(entries);
}

/** Options written as `name=value&name=value`, or with commas between them, or as JSON. */
export function parseSettings(text: string, specs: OptionSpecs): Record<string, unknown> {
  const json = parseValue(text);
  if (text.startsWith("{") && typeof json === "object") return json as Record<string, unknown>;
  const entries = text
    .split(/&|,(?=[A-Za-z][\w-]*=)/)
    .filter(Boolean)
    .map((setting) => {
      const [, typed, value] = /^([^=]+)=(.*)$/.exec(setting) ?? [];
      if (!typed)
        throw new KrylovError("invalid-option", `Expected name=value, found "${setting}".`);
      const name = typed.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
      return [name, parseValue(value, specs[name])];
    });
  return Object.fromEntries(entries);
}
