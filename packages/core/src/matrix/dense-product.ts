import type { Arena } from "@krylov/kernels";
import { accumulate, project } from "@krylov/kernels/basis";
import { widthOf } from "../operator/types.js";
import type { Product } from "../operator/types.js";
import type { Columns } from "../spectral/result.js";

/** The columns of a dense matrix are a basis, so the basis kernels give both of its products. */
export function attachColumns(arena: Arena, A: Columns, adjoint: boolean): Product {
  if (A.values.length === 0) return { apply: (_, y) => void y.fill(0) };
  const width = widthOf(A.field);
  const length = width * A.rows;
  const held = arena.hold(A.values);
  const columns = Array.from({ length: A.cols }, (_, j) =>
    held.subarray(j * length, (j + 1) * length),
  );
  if (adjoint) return { apply: (x, y) => project(arena, width, columns, x, y) };
  const scratch = arena.float64(256);
  return { apply: (x, y) => void accumulate(arena, width, columns, x, 1, y.fill(0), scratch) };
}
