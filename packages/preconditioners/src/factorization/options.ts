import { KrylovError } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import type { Ordering } from "./arrange.js";

/** The options that `incompleteCholesky` and `ilu` share. */
export interface FactorizationOptions {
  /** Allow fill, and drop what is this small beside its row. With 0 the factorization is complete. */
  dropTolerance?: number;
  /** With `dropTolerance`: drop more, if need be, to keep `info.fill` at or below this. */
  maxFill?: number;
  /** The default is `"amd"` for a complete factorization, and otherwise `"natural"`. */
  ordering?: Ordering;
}

export const factorizationOptions: OptionSpecs<FactorizationOptions> = {
  dropTolerance: {
    type: "number",
    min: 0,
    summary: "Allow fill, and drop what is this small beside its row; 0 gives complete factors",
  },
  maxFill: {
    type: "number",
    min: 1,
    max: Infinity,
    summary: "With dropTolerance: the most entries in the factors, as a multiple of those in A",
  },
  ordering: {
    type: "choice",
    choices: ["natural", "rcm", "amd"],
    summary: 'The order of elimination; "amd" if dropTolerance is 0, and otherwise "natural"',
  },
};

export function orderingOf({ ordering, dropTolerance }: FactorizationOptions): Ordering {
  return ordering ?? (dropTolerance === 0 ? "amd" : "natural");
}

/** Throws if one of the options that belong to the other kind of factorization is given. */
export function checkKind<Options extends FactorizationOptions>(
  name: string,
  options: Options,
  withTolerance: readonly (keyof Options & string)[],
  withoutTolerance: readonly (keyof Options & string)[] = [],
): void {
  const onPattern = options.dropTolerance === undefined;
  const option = (onPattern ? withTolerance : withoutTolerance).find(
    (key) => options[key] !== undefined,
  );
  if (!option) return;
  const message = `The option ${option} of ${name} ${onPattern ? "needs" : "excludes"} dropTolerance.`;
  throw new KrylovError("invalid-option", message, { option });
}
