// Gershgorin's discs, and the symmetric part of a matrix that is nearly symmetric.
import type { Arena } from "@krylov/kernels";
import { adjointEntries } from "../operator/adjoint.js";
import { asymmetryError, findAsymmetry, inspect } from "../operator/inspect.js";
import type { Inspection } from "../operator/inspect.js";
import { combineEntries } from "../operator/sums.js";
import type { CsrData } from "../operator/types.js";

/** Mirrored entries that were computed in single precision differ by less than this share of a row. */
const SINGLE_PRECISION = 1e-6;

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
