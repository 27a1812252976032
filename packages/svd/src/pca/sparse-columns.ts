// Column statistics of a sparse matrix, and the matrix less its means as an operator.
import { attachOperator, kernelOperator, VectorSpace, withArena } from "@krylov/core";
import type { Arena, CsrData, LinearOperator } from "@krylov/core";
import { csrOperator, entryMagnitude, spacesOf, tallProducts } from "@krylov/core/internal";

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

/** A sparse B and the offsets o of B − 1·oᵀ. */
export interface OffsetEntries {
  readonly entries: CsrData;
  readonly offsets: Float64Array;
}

/**
 * (A − 1·meansᵀ)·diag(scales)⁻¹ with the pattern of A. Only a column without zeros can have a mean far
 * above its deviation. Such a column is centred entry by entry, which loses no digits and fills nothing.
 */
export function standardized(
  arena: Arena,
  A: CsrData,
  means: Float64Array,
  scales: Float64Array,
): OffsetEntries {
  const { rows, cols, field } = A;
  const [rowPointers, columnIndices] = [arena.hold(A.rowPointers), arena.hold(A.columnIndices)];
  const counts = countsOf(A);
  const direct = means.map((mean, j) => (counts[j] === rows ? mean : 0));
  const values = arena.copy(A.values);
  const isChanged = direct.some((mean, j) => mean !== 0 || (scales[j] !== 1 && counts[j] > 0));
  for (let k = 0; isChanged && k < values.length; k++) {
    values[k] = (values[k] - direct[columnIndices[k]]) / scales[columnIndices[k]];
  }
  return {
    entries: { rows, cols, field, rowPointers, columnIndices, values },
    offsets: means.map((mean, j) => (mean - direct[j]) / scales[j]),
  };
}

/** The operator for the search of components, where the offsets are the means of the columns of B or zeros. */
export function centredOperator(arena: Arena, { entries, offsets }: OffsetEntries): LinearOperator {
  const { rows, cols } = entries;
  if (offsets.every((offset) => offset === 0)) return csrOperator(entries);
  const products = tallProducts(arena, entries);
  const B = products
    ? kernelOperator({
        rows,
        cols,
        attach: (_, adjoint) => (adjoint ? products.adjoint : products.forward),
      })
    : csrOperator(entries);
  const space = new VectorSpace(arena, cols);
  const o = space.from(offsets);
  const plain = products?.normal;
  // (B − 1·oᵀ)ᵀ(B − 1·oᵀ) = BᵀB − rows·o·oᵀ, which takes one pass over B.
  const normal: typeof plain =
    plain &&
    ((x, y, alpha, beta, z, w) => {
      plain(x, y, alpha, beta, z);
      return space.combineDot(y, 1, y, -alpha * rows * space.dot(o, x), o, w ?? y);
    });
  const magnitude = (u: Float64Array, v: Float64Array): number =>
    entryMagnitude(entries, u, v) +
    u.reduce((sum, entry) => sum + Math.abs(entry), 0) *
      offsets.reduce((sum, offset, j) => sum + Math.abs(offset * v[j]), 0);
  return Object.assign(offsetBy(B, offsets), { magnitude, normalProduct: () => normal });
}
