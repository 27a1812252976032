import { KrylovError, resolveOptions, VectorSpace, withArena } from "@krylov/core";
import type { Columns } from "@krylov/core";
import { checkVector, withColumns } from "@krylov/core/internal";
import { orthogonalizeAgainst } from "../shared/orthogonalize.js";
import { reorthogonalizationOptions } from "./options.js";
import type { ReorthogonalizationOptions } from "./options.js";

/**
 * Removes from w its part along orthonormal columns, by iterated Gram-Schmidt. The vector is not
 * normalized. It is zero if w lay in their span.
 *
 * @example
 * const { vector, norm } = reorthogonalize(process.v, w, { gramSchmidt: "modified" });
 */
export function reorthogonalize(
  basis: Columns,
  w: ArrayLike<number>,
  options?: Partial<Pick<ReorthogonalizationOptions, "gramSchmidt">>,
): { vector: Float64Array; norm: number; innerProducts: number } {
  const specs = { gramSchmidt: reorthogonalizationOptions.gramSchmidt };
  const { gramSchmidt } = resolveOptions<{ gramSchmidt: string }>(
    "reorthogonalize",
    specs,
    options,
  );
  basis = withColumns(basis);
  if (typeof basis?.column !== "function") {
    throw new KrylovError("invalid-argument", "basis must be a DenseMatrix.", {
      argument: "basis",
    });
  }
  checkVector(w, "w", basis.rows, basis.field);
  return withArena((arena) => {
    const space = new VectorSpace(arena, basis.rows, basis.field);
    const columns = Array.from({ length: basis.cols }, (_, j) => space.from(basis.column(j)));
    const x = space.from(w);
    const work = { reorthogonalizations: 0, innerProducts: 0 };
    const norm = orthogonalizeAgainst(
      space,
      columns,
      x,
      space.norm(x),
      gramSchmidt === "modified",
      work,
    );
    if (norm === 0) space.zero(x);
    return { vector: space.toArray(x), norm, innerProducts: work.innerProducts };
  });
}
