import { complex } from "@krylov/core";
import type { Complex } from "@krylov/core";
import { DenseMatrix } from "./dense-matrix.js";
import { axpy, inner, normalize, read, write } from "./runs.js";
import { Schur } from "./schur.js";

/** An eigenvalue with its complex unit vector. */
export interface SmallEigenpair {
  readonly value: Complex;
  readonly vector: Float64Array;
}

function asComplex(A: DenseMatrix): DenseMatrix {
  if (A.field === "complex") return A;
  const values = new Float64Array(2 * A.values.length);
  A.values.forEach((entry, k) => (values[2 * k] = entry));
  return DenseMatrix.adopt({ rows: A.rows, cols: A.cols, field: "complex", values });
}

/** The eigenvector for diagonal entry j of a complex Schur form, by back substitution. */
function vectorAt({ t, z, order: n }: Schur, j: number, negligible: number): Float64Array {
  const value = t.getComplex(j, j);
  const least = Math.max(Number.EPSILON * complex.abs(value), 1e-140);
  // Entries above i hold their right-hand sides, and the others the solution.
  const y = new Float64Array(2 * (j + 1));
  y[2 * j] = 1;
  axpy(2, 2 * j, complex.of(1), t.values, 2 * j * n, y, 0);
  for (let i = j - 1, size = 1; i >= 0; i--) {
    const gap = complex.sub(value, t.getComplex(i, i));
    const sum = read(2, y, 2 * i);
    const isCopy = complex.abs(gap) <= negligible && complex.abs(sum) <= negligible * size;
    const entry = isCopy ? complex.of(0) : complex.div(sum, complex.abs(gap) < least ? least : gap);
    write(2, y, 2 * i, entry);
    axpy(2, 2 * i, entry, t.values, 2 * i * n, y, 0);
    size = Math.max(size, complex.abs(entry));
    if (size > 1e8) size /= normalize(y);
  }
  const vector = new Float64Array(2 * n);
  for (let i = 0; i <= j; i++) axpy(2, 2 * n, read(2, y, 2 * i), z.values, 2 * i * n, vector, 0);
  const norm = Math.sqrt(inner(1, 2 * n, vector, 0, vector, 0).re);
  return vector.map((entry) => entry / norm);
}

/**
 * The eigenpairs of a matrix in Schur form, in the order of its diagonal. Those of a real matrix are
 * real, or exact conjugates.
 *
 * @param negligible Two values that are this close, and coupled by no more, count as copies of one.
 *   Their vectors are then kept independent, where rounding would make them parallel.
 */
export function schurEigenpairs(
  T: DenseMatrix,
  negligible: (value: Complex) => number,
): SmallEigenpair[] {
  const form = new Schur(asComplex(T));
  const pairs: SmallEigenpair[] = [];
  for (let j = 0; j < T.rows; j = pairs.length) {
    const value = form.t.getComplex(j, j);
    const vector = vectorAt(form, j, negligible(value));
    const conjugate = vector.map((part, k) => (k % 2 === 0 ? part : -part));
    if (T.field === "complex") pairs.push({ value, vector });
    else if (value.im === 0 || j + 1 === T.rows || T.get(j + 1, j) === 0)
      pairs.push({
        value: complex.of(value.re),
        vector: vector.map((part, k) => (part + conjugate[k]) / 2),
      });
    else pairs.push({ value, vector }, { value: complex.conj(value), vector: conjugate });
  }
  return pairs;
}
