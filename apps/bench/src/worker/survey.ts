import { diagonalOf, isHermitian } from "krylov";
import type { CsrData, LinearOperator } from "krylov";
import type { Facts, Pattern } from "../protocol.js";
import { widthOf } from "./width.js";

/** The cells along the longer side of a pattern. */
const CELLS = 160;

function patternOf({ rows, cols, rowPointers, columnIndices }: CsrData): Pattern {
  const scale = Math.min(1, CELLS / Math.max(rows, cols));
  const [height, width] = [rows, cols].map((size) => Math.max(1, Math.round(size * scale)));
  const counts = new Uint32Array(height * width);
  for (let i = 0; i < rows; i++) {
    const first = width * Math.floor((i * height) / rows);
    for (let p = rowPointers[i]; p < rowPointers[i + 1]; p++) {
      counts[first + Math.floor((columnIndices[p] * width) / cols)]++;
    }
  }
  return { height, width, counts };
}

function hasPositiveDiagonal(A: LinearOperator): boolean {
  const width = widthOf(A.field);
  return diagonalOf(A).every((value, i) => i % width !== 0 || value > 0);
}

/** What the page shows of A, and chooses methods by. */
export function survey(A: LinearOperator): Omit<Facts, "ownRightHandSide"> {
  const { rows, cols } = A;
  const csr = A.toCsr?.();
  const symmetric = rows === cols && (csr ? isHermitian(A) : A.hermitian === true);
  return {
    rows,
    cols,
    complex: A.field === "complex",
    symmetric,
    positive: symmetric && csr !== undefined && hasPositiveDiagonal(A),
    adjoint: Boolean(csr ?? A.applyAdjoint ?? A.hermitian),
    entries: csr && { count: csr.rowPointers[rows], pattern: patternOf(csr) },
  };
}
