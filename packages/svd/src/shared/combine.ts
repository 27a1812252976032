import type { Vector, VectorSpace } from "@krylov/core";
import type { DenseMatrix } from "@krylov/dense";

/** Replaces a basis V by the columns of V·Q, in place, and frees the vectors that are left over. */
export function compress(space: VectorSpace, basis: Vector[], Q: DenseMatrix): void {
  if (Q.field === "real") {
    space.transform(basis.slice(0, Q.cols), basis, Q.values);
    space.release(...basis.splice(Q.cols));
    return;
  }
  const combined = Array.from({ length: Q.cols }, (_, j) => {
    const x = space.create();
    space.accumulate(x, 1, basis, Q.column(j));
    return x;
  });
  space.release(...basis.splice(0, basis.length, ...combined));
}
