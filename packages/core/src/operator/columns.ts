// The entries of an operator that offers only products, from its products with the unit vectors.
import type { Arena } from "@krylov/kernels";
import { widthOf } from "./types.js";
import type { LinearOperator, Product } from "./types.js";

type Shape = Pick<LinearOperator, "rows" | "cols" | "field">;

/** Yields A·e₀, A·e₁, … for one product each. Each column is overwritten by the next. */
export function* operatorColumns(
  arena: Arena,
  product: Pick<Product, "apply">,
  { rows, cols, field }: Shape,
): Generator<Float64Array, void, undefined> {
  const width = widthOf(field);
  const [unit, column] = [arena.float64(width * cols), arena.float64(width * rows)];
  for (let j = 0; j < cols; j++) {
    unit[width * j] = 1;
    product.apply(unit, column);
    unit[width * j] = 0;
    yield column;
  }
}

/** All entries of A by columns, in ordinary memory. */
export function denseEntries(
  arena: Arena,
  product: Pick<Product, "apply">,
  shape: Shape,
): Float64Array {
  const values = new Float64Array(widthOf(shape.field) * shape.rows * shape.cols);
  let at = 0;
  for (const column of operatorColumns(arena, product, shape)) {
    values.set(column, at);
    at += column.length;
  }
  return values;
}
