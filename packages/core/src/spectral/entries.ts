// Sums of two matrices in compressed rows, and the symmetric part of one that is nearly symmetric.
import type { Arena } from "@krylov/kernels";
import { adjointEntries } from "../operator/adjoint.js";
import { asymmetryError, findAsymmetry, inspect } from "../operator/inspect.js";
import type { Inspection } from "../operator/inspect.js";
import { widthOf } from "../operator/types.js";
import type { CsrData, Field } from "../operator/types.js";

/** Mirrored entries that were computed in single precision differ by less than this share of a row. */
const SINGLE_PRECISION = 1e-6;

/** a·A + b·B on the union of the two patterns, which does not depend on a and b. B may be real. */
export function combineEntries(a: number, A: CsrData, b: number, B: CsrData): CsrData {
  const { rows, cols, field } = A;
  const [width, widthB] = [widthOf(field), widthOf(B.field)];
  const rowPointers = new Int32Array(rows + 1);
  const columns = new Int32Array(A.columnIndices.length + B.columnIndices.length);
  const values = new Float64Array(width * columns.length);
  const { columnIndices: columnsA, values: valuesA } = A;
  const { columnIndices: columnsB, values: valuesB } = B;
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < rows; i++) {
    const endA = A.rowPointers[i + 1];
    const endB = B.rowPointers[i + 1];
    for (; p < endA || q < endB; count++) {
      const inA = p < endA ? columnsA[p] : cols;
      const inB = q < endB ? columnsB[q] : cols;
      columns[count] = inA < inB ? inA : inB;
      if (inA <= inB) {
        values[width * count] = a * valuesA[width * p];
        if (width === 2) values[2 * count + 1] = a * valuesA[2 * p + 1];
        p++;
      }
      if (inB <= inA) {
        values[width * count] += b * valuesB[widthB * q];
        if (widthB === 2) values[2 * count + 1] += b * valuesB[2 * q + 1];
        q++;
      }
    }
    rowPointers[i + 1] = count;
  }
  const columnIndices = columns.subarray(0, count);
  return {
    rows,
    cols,
    field,
    rowPointers,
    columnIndices,
    values: values.subarray(0, width * count),
  };
}

/** The matrix with these real numbers on its diagonal. */
export function diagonalEntries(diagonal: ArrayLike<number>, field: Field = "real"): CsrData {
  const n = diagonal.length;
  const width = widthOf(field);
  const rowPointers = new Int32Array(n + 1);
  const values = new Float64Array(width * n);
  for (let i = 0; i < n; i++) {
    rowPointers[i + 1] = i + 1;
    values[width * i] = diagonal[i];
  }
  return { rows: n, cols: n, field, rowPointers, columnIndices: rowPointers.slice(0, n), values };
}

/** The real parts of the diagonal, and for each row the sum of the sizes of its other entries. */
export function discsOf(A: CsrData): { centres: Float64Array; radii: Float64Array } {
  const { rows, rowPointers, columnIndices, values } = A;
  const isReal = A.field === "real";
  const [centres, radii] = [new Float64Array(rows), new Float64Array(rows)];
  for (let i = 0; i < rows; i++) {
    let radius = 0;
    for (let k = rowPointers[i], end = rowPointers[i + 1]; k < end; k++) {
      if (columnIndices[k] === i) centres[i] = values[isReal ? k : 2 * k];
      else radius += isReal ? Math.abs(values[k]) : Math.hypot(values[2 * k], values[2 * k + 1]);
    }
    radii[i] = radius;
  }
  return { centres, radii };
}

/** Whether a square matrix is Hermitian, at least to single precision. */
export function isNearlyHermitian(A: CsrData): boolean {
  return !findAsymmetry(A, SINGLE_PRECISION);
}

/**
 * A checked Hermitian matrix. One that is so only to single precision gives way to (A + Aᴴ)/2.
 *
 * @param user The function that needs it, for the error.
 */
export function hermitianPart(
  arena: Arena,
  entries: CsrData,
  user: string,
): { matrix: Inspection; isAveraged: boolean } {
  const A = inspect(arena, entries);
  if (!A.asymmetry) return { matrix: A, isAveraged: false };
  const asymmetry = findAsymmetry(A, SINGLE_PRECISION);
  if (asymmetry) throw asymmetryError(A, asymmetry, user);
  const matrix = inspect(arena, combineEntries(0.5, A, 0.5, adjointEntries(A)));
  return { matrix, isAveraged: true };
}
