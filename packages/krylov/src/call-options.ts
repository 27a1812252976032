// The options of solve, lstsq, svds, eigsh and minimize, before a method sees them.
import { KrylovError, resolveOptions } from "@krylov/core";
import type { Kind, OptionSpecs } from "@krylov/core";
import { registry } from "./solvers.js";

/** The options of a call, which must be an object if they are given. */
export function optionsOf(call: string, given: object = {}): Record<string, unknown> {
  if (typeof given === "object" && given !== null && !("length" in given))
    return given as Record<string, unknown>;
  throw new KrylovError("invalid-argument", `The options of ${call} must be an object.`, {
    argument: "options",
  });
}

/**
 * Refuses an option that the automatic choice does not take, and says which method would.
 *
 * @param known Tables whose keys are the options that it takes, beside `method`.
 */
export function checkAutoOptions(
  call: string,
  kind: Kind,
  options: Record<string, unknown>,
  ...known: readonly object[]
): void {
  for (const option in options) {
    if (options[option] === undefined || known.some((table) => option in table)) continue;
    const owner = registry.list(kind).find((entry) => Object.hasOwn(entry.options, option));
    if (owner) {
      const message = `${call} has no option "${option}". Name a method that has it, such as method: "${owner.name}".`;
      throw new KrylovError("unknown-option", message, { option });
    }
    // This throws, with the nearest name.
    const names: OptionSpecs = Object.assign({ method: {} }, ...known);
    resolveOptions(call, names, { [option]: options[option] });
  }
}
