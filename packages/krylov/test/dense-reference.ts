// Dense linear algebra in plain loops. A complex vector is a real one of twice the length, and a
// complex subspace is the real span of each v and i·v.
import { createRandom, CsrMatrix } from "krylov";
import { dot, norm } from "../../../test/support/plain.js";

export * from "../../../test/support/plain.js";

export const plus = (x, factor, y) => Float64Array.from(x, (entry, i) => entry + factor * y[i]);
export const times = (factor, x) => Float64Array.from(x, (entry) => factor * entry);
export const timesI = (v) => v.map((_, k) => (k % 2 === 0 ? -v[k + 1] : v[k - 1]));

export const unitVectors = (length) =>
  Array.from({ length }, (_, j) => Float64Array.from({ length }, (_, i) => Number(i === j)));

export const combination = (vectors, weights) =>
  vectors.reduce((sum, v, j) => plus(sum, weights[j], v), times(0, vectors[0]));

/** Gaussian elimination with partial pivoting. */
export function eliminate(matrix, rhs) {
  const rows = matrix.map((row, i) => Float64Array.of(...row, rhs[i]));
  const n = rows.length;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[best][k])) best = i;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    for (let i = 0; i < n; i++) {
      const factor = i === k ? 0 : rows[i][k] / rows[k][k];
      for (let j = k; j <= n; j++) rows[i][j] -= factor * rows[k][j];
    }
  }
  return Float64Array.from(rows, (row, i) => row[n] / row[i]);
}

/** An orthonormal basis of the real span. */
export function orthonormal(vectors) {
  const basis = [];
  for (let v of vectors) {
    for (const q of [...basis, ...basis]) v = plus(v, -dot(q, v), q);
    basis.push(times(1 / norm(v), v));
  }
  return basis;
}

/** A full matrix: `diagonal` times I, plus normal entries of the deviation `spread`. */
export function randomMatrix(rows, cols, { field, diagonal, spread, hermitian, seed }) {
  const { normal } = createRandom(seed);
  const [i, j, v] = [[], [], []];
  const put = (row, column, re, im) => {
    i.push(row);
    j.push(column);
    v.push(...(field === "complex" ? [re, im] : [re]));
  };
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < (hermitian ? row + 1 : cols); column++) {
      const [re, im] = [spread * normal(), spread * normal()];
      if (row === column) put(row, row, diagonal + re, hermitian ? 0 : im);
      else put(row, column, re, im);
      if (hermitian && row !== column) put(column, row, re, -im);
    }
  return CsrMatrix.fromTriplets(rows, cols, i, j, v, field);
}

export const randomVector = (size, field, seed) =>
  new Float64Array(field === "complex" ? 2 * size : size).map(createRandom(seed).normal);
