// Column statistics of a sparse matrix, and the matrix less its means as an operator.
import { attachOperator, kernelOperator, withArena } from "@krylov/core";
import type { CsrData, LinearOperator } from "@krylov/core";
import { csrOperator, spacesOf } from "@krylov/core/internal";

/** The means of the columns, from one product with Aᴴ. */
export function meansOfOperator(A: LinearOperator): Float64Array {
  return withArena((arena) => {
    const { domain, range } = spacesOf(arena, A);
    const means = domain.create();
    attachOperator(arena, A, true).apply(range.create().fill(1 / A.rows), means);
    return domain.toArray(means);
  });
}

function countsOf({ cols, columnIndices }: CsrData): Int32Array {
  const counts = new Int32Array(cols);
  for (let k = 0; k < columnIndices.length; k++) counts[columnIndices[k]]++;
  return counts;
}

/** The means of the columns. The second sweep makes that of a constant column exact. */
export function meansOf(A: CsrData): Float64Array {
  const { rows, cols, columnIndices, values } = A;
  const counts = countsOf(A);
  const means = new Float64Array(cols);
  for (let sweep = 0; sweep < 2; sweep++) {
    const errors = means.map((mean, j) => -mean * ((rows - counts[j]) / rows));
    for (let k = 0; k < values.length; k++)
      errors[columnIndices[k]] += (values[k] - means[columnIndices[k]]) / rows;
    for (let j = 0; j < cols; j++) means[j] += errors[j];
  }
  return means;
}

/** The root of each column's sum of squares about `means`, over rows − 1. */
export function deviationsOf(A: CsrData, means: Float64Array): Float64Array {
  const { rows, columnIndices, values } = A;
  const counts = countsOf(A);
  const units = new Float64Array(A.cols).fill(1e-300);
  for (let k = 0; k < values.length; k++) {
    units[columnIndices[k]] = Math.max(units[columnIndices[k]], Math.abs(values[k]));
  }
  const squares = means.map((mean, j) => (rows - counts[j]) * (mean / units[j]) ** 2);
  for (let k = 0; k < values.length; k++) {
    const j = columnIndices[k];
    squares[j] += ((values[k] - means[j]) / units[j]) ** 2;
  }
  return squares.map((sum, j) => units[j] * Math.sqrt(sum / (rows - 1)));
}

/** A − 1·offsetsᵀ, where the second term is applied as a dot product. */
export function offsetBy(A: LinearOperator, offsets: Float64Array): LinearOperator {
  if (offsets.every((offset) => offset === 0)) return A;
  return kernelOperator({
    rows: A.rows,
    cols: A.cols,
    attach(arena, adjoint) {
      const product = attachOperator(arena, A, adjoint);
      const { domain, range } = spacesOf(arena, A);
      const ends = [
        { space: domain, vector: domain.from(offsets) },
        { space: range, vector: range.create().fill(1) },
      ];
      const [from, to] = adjoint ? ends.reverse() : ends;
      return {
        apply(x, y) {
          product.apply(x, y);
          to.space.axpy(y, -from.space.dot(from.vector, x), to.vector);
        },
      };
    },
  });
}

/**
 * (A − 1·meansᵀ)·diag(scales)⁻¹ with the pattern of A. Only a column without zeros can have a mean far
 * above its deviation. Such a column is centred entry by entry, which loses no digits and fills nothing.
 */
export function standardized(
  A: CsrData,
  means: Float64Array,
  scales: Float64Array,
): LinearOperator {
  const { rows, cols, field, rowPointers, columnIndices } = A;
  const counts = countsOf(A);
  const direct = means.map((mean, j) => (counts[j] === rows ? mean : 0));
  const values = new Float64Array(A.values.length);
  for (let k = 0; k < values.length; k++) {
    values[k] = (A.values[k] - direct[columnIndices[k]]) / scales[columnIndices[k]];
  }
  const offsets = means.map((mean, j) => (mean - direct[j]) / scales[j]);
  return offsetBy(csrOperator({ rows, cols, field, rowPointers, columnIndices, values }), offsets);
}
