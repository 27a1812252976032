// Dense answers by Jacobi's rotations, which keep the small values of a graded matrix.
import { createRandom } from "@krylov/core";
import { sequence } from "./support.js";

const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

/** The singular values of the matrix with these columns, descending. */
export function singularValues(columns) {
  const C = columns.map((column) => [...column]);
  for (let sweep = 0, moved = true; sweep < 40 && moved; sweep++) {
    moved = false;
    for (let p = 0; p < C.length; p++) {
      for (let q = 0; q < p; q++) {
        const [a, b] = [C[p], C[q]];
        const [aa, bb, ab] = [dot(a, a), dot(b, b), dot(a, b)];
        if (!(Math.abs(ab) > 1e-15 * Math.sqrt(aa) * Math.sqrt(bb))) continue;
        const z = (bb - aa) / (2 * ab);
        const t = (z < 0 ? -1 : 1) / (Math.abs(z) + Math.hypot(1, z));
        const c = 1 / Math.hypot(1, t);
        C[p] = a.map((entry, i) => c * (entry - t * b[i]));
        C[q] = b.map((entry, i) => c * (entry + t * a[i]));
        moved = true;
      }
    }
  }
  return C.map((column) => Math.sqrt(dot(column, column))).sort((a, b) => b - a);
}

/** The eigenvalues of a symmetric array of rows, ascending. */
export function eigenvalues(rows) {
  const A = rows.map((row) => [...row]);
  const n = A.length;
  for (let sweep = 0, moved = true; sweep < 40 && moved; sweep++) {
    moved = false;
    for (let p = 0; p < n; p++) {
      for (let q = 0; q < p; q++) {
        const off = A[p][q];
        if (!(Math.abs(off) > 1e-17 * Math.sqrt(Math.abs(A[p][p] * A[q][q])))) continue;
        const z = (A[q][q] - A[p][p]) / (2 * off);
        const t = (z < 0 ? -1 : 1) / (Math.abs(z) + Math.hypot(1, z));
        const c = 1 / Math.hypot(1, t);
        for (let i = 0; i < n; i++) {
          if (i === p || i === q) continue;
          const [x, y] = [A[i][p], A[i][q]];
          A[i][p] = A[p][i] = c * (x - t * y);
          A[i][q] = A[q][i] = c * (y + t * x);
        }
        A[p][p] -= t * off;
        A[q][q] += t * off;
        A[p][q] = A[q][p] = 0;
        moved = true;
      }
    }
  }
  return A.map((row, i) => row[i]).sort((a, b) => a - b);
}

export const transposed = (A) => A[0].map((_, j) => A.map((row) => row[j]));

export function times(A, B) {
  const columns = transposed(B);
  return A.map((row) => columns.map((column) => dot(row, column)));
}

/** A sparse matrix near the identity, with a condition number below 10. */
export function mixing(n, seed) {
  const random = createRandom(seed);
  const X = sequence(n, (i) => sequence(n, (j) => Number(i === j)));
  X.forEach((row, i) => {
    row[(i + 1) % n] += 0.8 * (random.uniform() - 0.5);
    row[(i + 5) % n] += 0.6 * (random.uniform() - 0.5);
  });
  return X;
}

/** XᵀDX, exactly symmetric. */
export function congruent(X, diagonal) {
  const A = times(
    transposed(X),
    X.map((row, i) => row.map((entry) => entry * diagonal[i])),
  );
  return A.map((row, i) => row.map((entry, j) => (j <= i ? entry : A[j][i])));
}
