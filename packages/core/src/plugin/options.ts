import { KrylovError } from "@krylov/kernels";
import { shown } from "../operator/checks.js";
import { suggestOption } from "./suggest.js";

/** The description of one option. Checks, the command line and the catalogue are made from it. */
export interface OptionSpec {
  /** `"vector"` is an array of numbers; `"names"` a string or a list of names; `"object"` is whatever the method itself checks. */
  readonly type:
    | "number"
    | "integer"
    | "boolean"
    | "string"
    | "choice"
    | "vector"
    | "names"
    | "function"
    | "object";
  readonly summary: string;
  readonly default?: unknown;
  /** The least value allowed. */
  readonly min?: number;
  /** The greatest value allowed. `Infinity` itself is allowed only if stated here. */
  readonly max?: number;
  /** Values must be greater than this. */
  readonly above?: number;
  /** Values must be less than this. */
  readonly below?: number;
  /** The values of a `"choice"`; for other types, values that are allowed as well. */
  readonly choices?: readonly unknown[];
  /** Pairs [given, meant]: other ways to write a value. The method sees only the second. */
  readonly synonyms?: readonly (readonly [unknown, unknown])[];
  /** Marks a deprecated name. Its value, after `synonyms`, goes to the option that is named here. */
  readonly aliasOf?: string;
}

/** A description for every key of `Options`. */
export type OptionSpecs<Options = Record<string, unknown>> = {
  readonly [Key in keyof Options]-?: OptionSpec;
};

function accepts(spec: OptionSpec, value: unknown): boolean {
  if (spec.choices?.includes(value)) return true;
  switch (spec.type) {
    case "number":
    case "integer":
      if (typeof value !== "number") return false;
      if (value === spec.max) return true;
      if (!(spec.type === "number" ? Number.isFinite(value) : Number.isInteger(value)))
        return false;
      return (
        value >= (spec.min ?? -Infinity) &&
        value <= (spec.max ?? Infinity) &&
        value > (spec.above ?? -Infinity) &&
        value < (spec.below ?? Infinity)
      );
    case "vector":
      return typeof value === "object" && value !== null && "length" in value;
    case "names":
      return typeof value === "string" || Array.isArray(value);
    case "object":
      return (typeof value === "object" && value !== null) || typeof value === "function";
    default:
      return typeof value === spec.type;
  }
}

function meaningOf({ synonyms }: OptionSpec, value: unknown): unknown {
  const pair = synonyms?.find(([given]) => given === value);
  return pair ? pair[1] : value;
}

function expectation({ type, choices = [], min, max, above, below }: OptionSpec): string {
  const limits = Object.entries({ "≥": min, ">": above, "≤": max, "<": below })
    .filter(([, limit]) => Number.isFinite(limit))
    .map(([sign, limit]) => ` ${sign} ${limit}`);
  const article = type === "integer" || type === "object" ? "an" : "a";
  const kind =
    type === "choice"
      ? []
      : [`${article} ${type === "names" ? "list of names" : type}${limits.join(" and")}`];
  return [...kind, ...choices.map((choice) => JSON.stringify(choice))].join(" or ");
}

/**
 * Checks `given` against the descriptions and fills in the defaults. `undefined` counts as absent.
 *
 * @param owner The function's name, for messages.
 */
export function resolveOptions<Options>(
  owner: string,
  specs: OptionSpecs<Options>,
  given: object | undefined,
): Options {
  if (
    given !== undefined &&
    (typeof given !== "object" || given === null || ("length" in given && !("length" in specs)))
  ) {
    throw new KrylovError("invalid-argument", `The options of ${owner} must be an object.`, {
      argument: "options",
    });
  }
  const table = specs as OptionSpecs;
  const resolved: Record<string, unknown> = {};
  for (const option in table) if (!table[option].aliasOf) resolved[option] = table[option].default;
  for (const [option, value] of Object.entries(given ?? {})) {
    if (value === undefined) continue;
    if (!Object.hasOwn(table, option)) {
      const current = Object.keys(table).filter((name) => !table[name].aliasOf);
      const guess = suggestOption(option, current);
      const hint = guess ? ` Did you mean "${guess}"?` : "";
      throw new KrylovError("unknown-option", `${owner} has no option "${option}".${hint}`, {
        option,
      });
    }
    const meant = meaningOf(table[option], value);
    if (Object.is(meant, value) && !accepts(table[option], value)) {
      const message = `The option ${option} of ${owner} must be ${expectation(table[option])}, not ${shown(value)}.`;
      throw new KrylovError("invalid-option", message, { option });
    }
    const { aliasOf } = table[option];
    resolved[aliasOf ?? option] = meant;
    if (!aliasOf) continue;
    // The old name stays in the result, so that a message can use the caller's own word.
    resolved[option] = value;
    const other = (given as Record<string, unknown>)[aliasOf];
    if (other !== undefined && meaningOf(table[aliasOf], other) !== meant) {
      const message = `${option} is an old name for ${aliasOf}. Give ${owner} only one of them.`;
      throw new KrylovError("invalid-option", message, { option });
    }
  }
  return resolved as Options;
}
