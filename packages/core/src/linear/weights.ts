import { KrylovError, splitRange } from "@krylov/kernels";
import { vectorKernels } from "@krylov/kernels/vector";
import { attachOperator, kernelOperator } from "../operator/attach.js";
import { csrOperator } from "../operator/csr.js";
import { asOperator, checkVector, hasAdjoint } from "../operator/input.js";
import { checkEntries } from "../operator/inspect.js";
import { widthOf } from "../operator/types.js";
import type { CsrData, LinearOperator, MatrixLike } from "../operator/types.js";
import { alone } from "../space/communicator.js";

/** The root of each row's weight, repeated for each double of an entry. */
export function rowFactors(A: LinearOperator, weights: ArrayLike<number>): Float64Array {
  const rows = A.distribution?.rows.count ?? A.rows;
  const width = widthOf(A.field);
  return (A.distribution?.communicator ?? alone).agree(() => {
    checkVector(weights, "weights", rows);
    return Float64Array.from({ length: width * rows }, (_, k) => {
      const index = Math.floor(k / width);
      if (weights[index] >= 0) return Math.sqrt(weights[index]);
      const message = `weights[${index}] is ${weights[index]}, but a weight cannot be negative.`;
      throw new KrylovError("invalid-option", message, { option: "weights", index });
    });
  });
}

function scaleRows(A: CsrData, factors: Float64Array): CsrData {
  checkEntries(A);
  const { rows, cols, field, rowPointers, columnIndices } = A;
  const width = widthOf(field);
  const values = A.values.slice();
  for (let i = 0; i < rows; i++) {
    const end = width * rowPointers[i + 1];
    for (let k = width * rowPointers[i]; k < end; k++) values[k] *= factors[width * i];
  }
  return { rows, cols, field, rowPointers, columnIndices, values };
}

/**
 * diag(√w)·A: the matrix that a fit with these `weights` works on, and so the one to build its
 * preconditioner from.
 *
 * @example
 * lsqr(A, b, { weights, preconditioner: columnScaling(weightRows(A, weights)) });
 */
export function weightRows(matrix: MatrixLike, weights: ArrayLike<number>): LinearOperator {
  const A = asOperator(matrix);
  const factors = rowFactors(A, weights);
  const toCsr = A.toCsr?.bind(A);
  if (toCsr && !A.attach) return csrOperator(scaleRows(toCsr(), factors));

  A.inspect?.();
  const { rows, cols, field, distribution } = A;
  const split = splitRange(factors.length);
  const weighted = kernelOperator({
    rows,
    cols,
    field,
    distribution,
    hasAdjoint: hasAdjoint(A),
    attach(arena, adjoint) {
      const product = attachOperator(arena, A, adjoint);
      const { multiplyDot } = arena.kernels(vectorKernels);
      const held = arena.hold(factors);
      const between = arena.float64(factors.length);
      return {
        apply(x, y) {
          if (adjoint) multiplyDot(split, 0, between, held, x);
          product.apply(adjoint ? between : x, adjoint ? y : between);
          if (!adjoint) multiplyDot(split, 0, y, held, between);
        },
      };
    },
  });
  return toCsr ? { ...weighted, toCsr: () => scaleRows(toCsr(), factors) } : weighted;
}
