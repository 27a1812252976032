import { resolveOptions, VectorSpace, withArena } from "@krylov/core";
import type { Field, OptionSpecs } from "@krylov/core";
import { checkVector, widthOf } from "@krylov/core/kit";
import { nullBasis, removeSpan } from "./null-space.js";
import type { NullSpace } from "./null-space.js";

const specs: OptionSpecs<{ field: Field }> = {
  field: {
    type: "choice",
    choices: ["real", "complex"],
    default: "real",
    summary: "The kind of entries",
  },
};

/**
 * A copy of v without its part in a null space. With `"constant"` that removes the mean.
 *
 * @example
 * projectOut([1, 2, 6], "constant"); // (−2, −1, 3)
 */
export function projectOut(
  v: ArrayLike<number>,
  nullSpace: NullSpace,
  options?: { field?: Field },
): Float64Array {
  const { field } = resolveOptions("projectOut", specs, options);
  const size = Math.ceil(v?.length / widthOf(field));
  checkVector(v, "v", size, field);
  return withArena((arena) => {
    const space = new VectorSpace(arena, size, field);
    const basis = nullBasis(space, nullSpace);
    const rest = space.from(v);
    removeSpan(space, basis, rest, "full");
    return space.toArray(rest);
  });
}
