// Dense real matrices as arrays of rows, for checks that share nothing with the code under test.
import { attachOperator, createRandom, withArena } from "@krylov/core";
import { jsBackend } from "@krylov/kernels";
import { CsrMatrix } from "@krylov/sparse";
import { expect } from "vitest";
import { relativeError } from "../../../test/support/plain.js";

export const transposed = (A) => A[0].map((_, j) => A.map((row) => row[j]));

export const times = (A, x) => A.map((row) => row.reduce((sum, a, j) => sum + a * x[j], 0));

export function matrixProduct(A, B) {
  const columns = transposed(B);
  return A.map((row) => times(columns, row));
}

export const mapEntries = (A, f) => A.map((row, i) => row.map((value, j) => f(value, i, j)));

/** Gaussian elimination with partial pivoting. */
export function denseSolve(A, b) {
  const rows = A.map((row, i) => [...row, b[i]]);
  for (let k = 0; k < rows.length; k++) {
    for (let i = k + 1; i < rows.length; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    rows.forEach((row, i) => {
      const factor = i === k ? 0 : row[k] / rows[k][k];
      for (let j = k; j < row.length; j++) row[j] -= factor * rows[k][j];
    });
  }
  return rows.map((row, i) => row.at(-1) / row[i]);
}

/** The real matrix that acts on the doubles of a vector as A does. */
export function realRows(A) {
  if (A.field === "real") return A.toArray();
  return A.toArray().flatMap((row) => [
    row.map((value, k) => (k % 2 ? -value : value)),
    row.map((_, k) => row[k ^ 1]),
  ]);
}

/** A sparse matrix with normal entries, and `lift` added to the diagonal. */
export function randomMatrix(rows, cols, field, seed, lift = 0) {
  const random = createRandom(seed);
  const [i, j, v] = [[], [], []];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < cols; column++) {
      const diagonal = row % cols === column % rows;
      if (!diagonal && random.uniform() > 0.3) continue;
      i.push(row);
      j.push(column);
      v.push(random.normal() + (diagonal ? lift : 0));
      if (field === "complex") v.push(random.normal());
    }
  }
  return CsrMatrix.fromTriplets(rows, cols, i, j, v, field);
}

export function applied(M, x, { adjoint = false, backend = undefined } = {}) {
  return withArena((arena) => {
    const y = arena.float64(x.length);
    attachOperator(arena, M, adjoint).apply(arena.copy(Float64Array.from(x)), y);
    return y.slice();
  }, backend);
}

export const normalVector = (n, seed) => new Float64Array(n).map(createRandom(seed).normal);

/** The preconditioner applies the inverse of the dense `M`, and of its adjoint, on both backends. */
export function expectInverse(preconditioner, M, tolerance = 1e-9) {
  const x = normalVector(M.length, 11);
  for (const adjoint of [false, true]) {
    const b = times(adjoint ? transposed(M) : M, x);
    for (const backend of [undefined, jsBackend()]) {
      const error = relativeError(applied(preconditioner, b, { adjoint, backend }), x);
      expect(error).toBeLessThan(tolerance);
    }
  }
}

/** (D + ωL)·D⁻¹·(D + ωU)/(ω(2 − ω)), where `blockOf` numbers the blocks of D. */
export function ssorMatrix(A, omega, blockOf) {
  const part = (below, above) =>
    mapEntries(A, (a, i, j) => a * [below, 1, above][1 + Math.sign(blockOf(j) - blockOf(i))]);
  const right = transposed(transposed(part(0, omega)).map((c) => denseSolve(part(0, 0), c)));
  return mapEntries(matrixProduct(part(omega, 0), right), (m) => m / (omega * (2 - omega)));
}
