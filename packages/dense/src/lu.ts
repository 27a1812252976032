import { complex } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { DenseMatrix } from "./dense-matrix.js";
import { axpy, read, write } from "./runs.js";
import { solveTriangular } from "./triangular.js";

/** P·A = L·U */
export interface Lu {
  /** U, and below its diagonal the unit triangular L. */
  readonly factors: DenseMatrix;
  /** In step k, row k changed places with this row. */
  readonly pivots: Int32Array;
  /** A⁻¹·b, or A⁻ᴴ·b, as a new vector. */
  solve(b: ArrayLike<number>, adjoint?: boolean): Float64Array;
}

function swap(width: number, x: Float64Array, i: number, j: number): void {
  const kept = read(width, x, width * i);
  write(width, x, width * i, read(width, x, width * j));
  write(width, x, width * j, kept);
}

/** Factors a square matrix with partial pivoting. Undefined if a pivot is zero or NaN. */
export function lu(A: DenseMatrix): Lu | undefined {
  const n = A.rows;
  const width = widthOf(A.field);
  const factors = A.clone();
  const { values } = factors;
  const pivots = new Int32Array(n);
  const at = (i: number, j: number): number => width * (i + j * n);
  for (let k = 0; k < n; k++) {
    let largest = 0;
    for (let i = k; i < n; i++) {
      const size = complex.abs(read(width, values, at(i, k)));
      if (size > largest) [largest, pivots[k]] = [size, i];
    }
    if (largest === 0) return undefined;
    for (let j = 0; j < n; j++) swap(width, values, k + j * n, pivots[k] + j * n);
    const pivot = read(width, values, at(k, k));
    for (let i = k + 1; i < n; i++) {
      write(width, values, at(i, k), complex.div(read(width, values, at(i, k)), pivot));
    }
    for (let j = k + 1; j < n; j++) {
      const factor = complex.neg(read(width, values, at(k, j)));
      axpy(width, width * (n - k - 1), factor, values, at(k + 1, k), values, at(k + 1, j));
    }
  }

  function solve(b: ArrayLike<number>, adjoint: boolean = false): Float64Array {
    const L = { lower: true, unit: true, adjoint };
    if (adjoint) {
      const x = solveTriangular(factors, solveTriangular(factors, b, { adjoint }), L);
      for (let k = n - 1; k >= 0; k--) swap(width, x, k, pivots[k]);
      return x;
    }
    const permuted = new Float64Array(b);
    for (let k = 0; k < n; k++) swap(width, permuted, k, pivots[k]);
    return solveTriangular(factors, solveTriangular(factors, permuted, L));
  }
  return { factors, pivots, solve };
}
