import { complex, KrylovError } from "@krylov/core";
import type { CsrData, MatrixLike, Scalar } from "@krylov/core";
import { checkFactors, checkVector, combineEntries, widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "./csr-matrix.js";
import { checkedEntries, copyAs, inOneField, multiplyEntries } from "./entries.js";

/** A copy of factor·A. */
function scaled(A: CsrData, factor: Scalar): CsrData {
  const [re, im] = [complex.re(factor ?? NaN), complex.im(factor ?? NaN)];
  if (!Number.isFinite(re) || !Number.isFinite(im)) {
    const message = "factor must be a finite number, or { re, im }.";
    throw new KrylovError("invalid-argument", message, { argument: "factor" });
  }
  const copy = copyAs(A, im === 0 ? A.field : "complex");
  const { values } = copy;
  if (im === 0) for (let k = 0; k < values.length; k++) values[k] *= re;
  else {
    for (let k = 0; k < values.length; k += 2) {
      const real = values[k];
      values[k] = re * real - im * values[k + 1];
      values[k + 1] = re * values[k + 1] + im * real;
    }
  }
  return copy;
}

/** factor·A, as a new matrix. */
export function scaleMatrix(A: MatrixLike, factor: Scalar): CsrMatrix {
  return CsrMatrix.adopt(scaled(checkedEntries(A, "scaleMatrix"), factor));
}

/** diag(factors)·A for real factors, as a new matrix. */
export function scaleRows(A: MatrixLike, factors: ArrayLike<number>): CsrMatrix {
  const copy = copyAs(checkedEntries(A, "scaleRows"));
  checkVector(factors, "factors", copy.rows);
  const { rows, rowPointers, values } = copy;
  const width = widthOf(copy.field);
  for (let i = 0; i < rows; i++) {
    for (let k = width * rowPointers[i]; k < width * rowPointers[i + 1]; k++)
      values[k] *= factors[i];
  }
  return CsrMatrix.adopt(copy);
}

/** A·diag(factors) for real factors, as a new matrix. */
export function scaleColumns(A: MatrixLike, factors: ArrayLike<number>): CsrMatrix {
  const copy = copyAs(checkedEntries(A, "scaleColumns"));
  checkVector(factors, "factors", copy.cols);
  const { columnIndices, values } = copy;
  const shift = widthOf(copy.field) - 1;
  for (let k = 0; k < values.length; k++) values[k] *= factors[columnIndices[k >>> shift]];
  return CsrMatrix.adopt(copy);
}

/**
 * A + factor·B, as a new matrix on the union of their patterns.
 *
 * @example
 * const stepMatrix = addMatrices(mass, stiffness, dt);
 */
export function addMatrices(A: MatrixLike, B: MatrixLike, factor: Scalar = 1): CsrMatrix {
  const [a, b] = inOneField(
    checkedEntries(A, "addMatrices"),
    scaled(checkedEntries(B, "addMatrices", "B"), factor),
  );
  if (a.rows !== b.rows || a.cols !== b.cols) {
    const message = `A is ${a.rows}×${a.cols} and B is ${b.rows}×${b.cols}, so they have no sum.`;
    throw new KrylovError("size-mismatch", message, { argument: "B" });
  }
  // The copy leaves out the room that shared places did not use.
  return CsrMatrix.adopt(copyAs(combineEntries(1, a, 1, b)));
}

/** A·B, as a new matrix. Entries that cancel stay as stored zeros. */
export function multiplyMatrices(A: MatrixLike, B: MatrixLike): CsrMatrix {
  const a = checkedEntries(A, "multiplyMatrices");
  const b = checkedEntries(B, "multiplyMatrices", "B");
  checkFactors(a, b);
  return CsrMatrix.adopt(multiplyEntries(a, b));
}
