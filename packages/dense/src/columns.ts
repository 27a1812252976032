import { KrylovError } from "@krylov/core";
import { withColumns } from "@krylov/core/internal";

/** Vectors, as a list or as the columns of a matrix. */
export type Columns =
  readonly ArrayLike<number>[] | { readonly cols: number; column(j: number): ArrayLike<number> };

/** The vectors in a list or in a matrix. */
export function columnsOf(given: Columns | undefined, name: string): readonly ArrayLike<number>[] {
  if (Array.isArray(given) && typeof given[0] !== "number") return Array.from(given);
  const matrix = Array.isArray(given) ? undefined : withColumns(given);
  if (typeof matrix === "object" && matrix !== null && "column" in matrix)
    return Array.from({ length: matrix.cols }, (_, j) => matrix.column(j));
  const message = `${name} must be a list of vectors, or a DenseMatrix with a vector in each column.`;
  throw new KrylovError("invalid-argument", message, { argument: name });
}
