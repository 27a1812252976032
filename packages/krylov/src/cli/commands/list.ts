import { KrylovError } from "@krylov/core";
import type { Entry } from "@krylov/core";
import { registry } from "../../registry.js";
import type { Subcommand } from "../command.js";
import { describeOption, isTypable } from "../flags.js";
import { kebab, table } from "../format.js";
import { present } from "../output.js";

function metadata(entry: Entry): Entry {
  const { kind, name, summary, advice, reference, tier, requires, supports, storage, options } =
    entry;
  return { kind, name, summary, advice, reference, tier, requires, supports, storage, options };
}

function overview(entries: readonly Entry[]): string[] {
  const lines = [...new Set(entries.map(({ kind }) => kind))].flatMap((kind) => {
    const ofKind = entries.filter((entry) => entry.kind === kind);
    const ordered = ["recommended", "classic"].flatMap((tier) =>
      ofKind.filter((entry) => entry.tier === tier),
    );
    const rows = ordered.map(({ name, tier, summary }) => [
      `  ${name}`,
      tier === "classic" ? `(classic) ${summary}` : summary,
    ]);
    return [kind, ...table(rows), ""];
  });
  return [...lines, '"krylov list NAME" tells more about one of them.'];
}

function details({
  kind,
  name,
  summary,
  advice,
  reference,
  tier,
  requires,
  supports,
  storage,
  options,
}: Entry): string[] {
  const features = (set: object): string =>
    Object.entries(set)
      .filter(([, value]) => value)
      .map(([key, value]) => (value === true ? key : value))
      .join(", ");
  const facts = {
    advice,
    needs: features(requires),
    supports: features(supports),
    storage,
    reference,
  };
  // A problem's and a preconditioner's options are settings within one argument, not flags.
  const spell = (option: string): string =>
    kind === "problem" || kind === "preconditioner" ? `${option}=` : `--${kebab(option)}`;
  const rows = [
    ...Object.entries(facts).flatMap(([label, text]) => (text ? [[`  ${label}`, text]] : [])),
    ...Object.entries(options)
      .filter(([option, spec]) => isTypable(option, spec))
      .map(([option, spec]) => [`  ${spell(option)}`, describeOption(spec)]),
  ];
  return [`${name} (${kind}, ${tier}): ${summary}`, ...table(rows)];
}

export const listCommand: Subcommand = {
  name: "list",
  summary: "List methods, preconditioners, formats and problems",
  examples: ["list solver", "list gmres", "list problem --json"],
  declare: (command) =>
    void command.argument("[what]", "a kind, such as solver, or the name of one entry"),
  async run(terminal, [what], flags) {
    const all: Entry[] = registry.list();
    const wanted = what === "gallery" ? "problem" : what;
    const ofKind = all.filter(
      ({ kind }) => wanted === undefined || kind === wanted || `${kind}s` === wanted,
    );
    const entries = ofKind.length > 0 ? ofKind : all.filter(({ name }) => name === wanted);
    if (entries.length === 0) {
      const kinds = [...new Set(all.map(({ kind }) => kind))].join(", ");
      throw new KrylovError(
        "unknown-name",
        `"${what}" is neither an entry's name nor one of the kinds ${kinds}.`,
      );
    }
    present(
      terminal,
      flags,
      { entries: entries.map(metadata) },
      ofKind.length > 0 ? overview(entries) : entries.flatMap(details),
    );
    return 0;
  },
};
