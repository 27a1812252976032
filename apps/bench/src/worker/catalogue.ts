import type { OptionSpecs, Registry } from "krylov";
import type { Listing } from "../protocol.js";

/** Leaves out defaults and choices that are code or objects, which cannot be sent or typed. */
function plainOptions(specs: OptionSpecs): OptionSpecs {
  const isPlain = (value: unknown): boolean =>
    Array.isArray(value) ? value.every(isPlain) : Object(value) !== value;
  return Object.fromEntries(
    Object.entries(specs).map(([name, spec]) => [
      name,
      {
        ...spec,
        default: isPlain(spec.default) ? spec.default : undefined,
        choices: spec.choices?.filter(isPlain),
      },
    ]),
  );
}

/** The metadata of every entry. */
export function listEntries(registry: Registry): Listing[] {
  return registry.list().map((entry) => {
    const { kind, name, summary, advice, tier, requires, supports } = entry;
    const approximates = entry.kind === "preconditioner" ? entry.approximates : undefined;
    const options = plainOptions(entry.options);
    return { kind, name, summary, advice, tier, requires, supports, options, approximates };
  });
}
