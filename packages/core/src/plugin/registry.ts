import { KrylovError } from "@krylov/kernels";
import { shown } from "../operator/checks.js";
import type { Entry } from "./entry.js";
import { suggestName } from "./suggest.js";

/** The type of the entries of each kind. The file that defines a kind adds it here by merging. */
export interface EntryTypes {}

const KINDS = [
  "format",
  "file",
  "operator",
  "preconditioner",
  "solver",
  "least-squares",
  "svd",
  "eigen",
  "nonlinear",
  "problem",
  "benchmark",
] as const;

/** The kinds of entry. */
export type Kind = (typeof KINDS)[number];

/** The type of an entry of a kind. */
export type EntryOf<K extends Kind> = K extends keyof EntryTypes ? EntryTypes[K] : Entry<K>;

/** A named list of entries. Importing one registers nothing. */
export interface Plugin {
  readonly name: string;
  readonly entries: readonly Entry[];
}

/** Entries by kind and name. */
export interface Registry {
  /** Adds all of a plugin's entries, or none if a name is taken. */
  use(plugin: Plugin): Registry;
  /** The entries of a kind, or of all kinds, in the order they were added. */
  list<K extends Kind>(kind?: K): EntryOf<K>[];
  has(kind: Kind, name: string): boolean;
  /** The entry of that name. An unknown name is an error that lists the known. */
  get<K extends Kind>(kind: K, name: string): EntryOf<K>;
}

/** Checks and returns a plugin. */
export function definePlugin(plugin: Plugin): Plugin {
  if (typeof plugin?.name !== "string" || !Array.isArray(plugin.entries)) {
    throw new KrylovError("invalid-argument", "A plugin is an object { name, entries }.");
  }
  plugin.entries.forEach((entry: Entry | undefined, index) => {
    if (KINDS.includes(entry?.kind as Kind) && typeof entry?.name === "string") return;
    const message = `Entry ${index} of the plugin "${plugin.name}" was not made by a define… function.`;
    throw new KrylovError("invalid-argument", message, { index });
  });
  return plugin;
}

/** A new registry that holds the entries of these plugins. */
export function createRegistry(plugins: readonly Plugin[] = []): Registry {
  if (!Array.isArray(plugins)) {
    throw new KrylovError("invalid-argument", "createRegistry takes an array of plugins.");
  }
  let entries = new Map<string, { entry: Entry; plugin: string }>();
  const key = (kind: string, name: string): string =>
    typeof kind === "string" && typeof name === "string" ? `${kind} ${name}` : "";

  const registry: Registry = {
    use(plugin) {
      const extended = new Map(entries);
      for (const entry of definePlugin(plugin).entries) {
        const owner = extended.get(key(entry.kind, entry.name))?.plugin;
        if (owner !== undefined) {
          const message = `The plugin "${plugin.name}" defines the ${entry.kind} "${entry.name}", which "${owner}" already has.`;
          throw new KrylovError("duplicate-name", message);
        }
        extended.set(key(entry.kind, entry.name), { entry, plugin: plugin.name });
      }
      entries = extended;
      return registry;
    },
    list<K extends Kind>(kind?: K) {
      if (kind !== undefined && !KINDS.includes(kind)) throw unknownName("kind", kind, KINDS);
      const all = Array.from(entries.values(), ({ entry }) => entry);
      return all.filter((entry) => kind === undefined || entry.kind === kind) as EntryOf<K>[];
    },
    has: (kind, name) => entries.has(key(kind, name)),
    get<K extends Kind>(kind: K, name: string) {
      const found = entries.get(key(kind, name));
      if (found) return found.entry as EntryOf<K>;
      throw unknownName(
        kind,
        name,
        (registry.list(kind) as Entry[]).map((entry) => entry.name),
      );
    },
  };
  for (const plugin of plugins) registry.use(plugin);
  return registry;
}

function unknownName(what: string, name: string, known: readonly string[]): KrylovError {
  const guess = typeof name === "string" ? suggestName(name, known) : undefined;
  const hint = guess ? ` Did you mean "${guess}"?` : "";
  const list = known.length > 0 ? `Known: ${known.join(", ")}.` : "None is registered.";
  return new KrylovError("unknown-name", `There is no ${what} ${shown(name)}.${hint} ${list}`);
}
