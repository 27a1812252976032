import { complex, createRandom } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";

export function build(rows, cols, field, entry) {
  const A = DenseMatrix.zeros(rows, cols, field);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) A.set(i, j, entry(i, j));
  return A;
}

const random = createRandom(7);
export const randomMatrix = (rows, cols, field) =>
  build(rows, cols, field, () =>
    complex.of(random.uniform() - 0.5, field === "real" ? 0 : random.uniform() - 0.5),
  );

/** The product by its definition. */
export const times = (A, B) =>
  build(A.rows, B.cols, A.field, (i, j) => {
    let sum = complex.of(0);
    for (let k = 0; k < A.cols; k++)
      sum = complex.add(sum, complex.mul(A.getComplex(i, k), B.getComplex(k, j)));
    return sum;
  });

/** The largest difference between entries. */
export function distance(A, B) {
  if (A.rows !== B.rows || A.cols !== B.cols) return Infinity;
  const gaps = build(A.rows, A.cols, "real", (i, j) =>
    complex.abs(complex.sub(A.getComplex(i, j), B.getComplex(i, j))),
  );
  return gaps.values.reduce((most, gap) => Math.max(most, gap), 0);
}
