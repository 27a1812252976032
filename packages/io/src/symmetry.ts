import { KrylovError } from "@krylov/core";
import type { CsrData, OptionSpec } from "@krylov/core";
import { findEntry, widthOf } from "@krylov/core/internal";

export const SYMMETRIES = ["general", "symmetric", "skew-symmetric", "hermitian"] as const;

/** Which entries a file leaves out because they mirror others. */
export type FileSymmetry = (typeof SYMMETRIES)[number];

export const symmetryOption = (fallback: string): OptionSpec => ({
  type: "choice",
  summary: "Store one triangle only; auto does so where nothing is lost",
  choices: ["auto", ...SYMMETRIES],
  default: fallback,
});

/** Part `c` (0 real, 1 imaginary) of the mirror of an entry. A zero gains no sign. */
export function mirrorPart(symmetry: FileSymmetry, c: number, value: number): number {
  const flips = symmetry === "skew-symmetric" || (symmetry === "hermitian" && c === 1);
  return flips ? 0 - value : value;
}

/** Whether a file of this symmetry stores the entry at (row, column). */
export function isStored(symmetry: FileSymmetry, row: number, column: number): boolean {
  return (
    symmetry === "general" || column < row || (column === row && symmetry !== "skew-symmetric")
  );
}

/** Whether the lower triangle gives back A: to the bit and the stored zero if `exactly`. */
export function hasSymmetry(A: CsrData, symmetry: FileSymmetry, exactly: boolean = false): boolean {
  if (symmetry === "general") return true;
  if (A.rows !== A.cols) return false;
  const width = widthOf(A.field);
  for (let row = 0; row < A.rows; row++) {
    for (let k = A.rowPointers[row]; k < A.rowPointers[row + 1]; k++) {
      const column = A.columnIndices[k];
      const m = findEntry(A, column, row);
      if (exactly && (m < 0 || (m === k && !isStored(symmetry, row, row)))) return false;
      for (let c = 0; c < width; c++) {
        const expected = mirrorPart(symmetry, c, A.values[width * k + c]);
        const found = m < 0 ? 0 : A.values[width * m + c];
        if (exactly && column < row ? !Object.is(found, expected) : found !== expected)
          return false;
      }
    }
  }
  return true;
}

/** The symmetry to write A with. One that was asked for must hold. */
export function chooseSymmetry(A: CsrData, wanted: FileSymmetry | "auto"): FileSymmetry {
  if (wanted === "auto") {
    const kinds = A.rows > 1 ? SYMMETRIES.slice(1) : [];
    return kinds.find((kind) => hasSymmetry(A, kind, true)) ?? "general";
  }
  if (!hasSymmetry(A, wanted)) {
    const message = `The matrix is not ${wanted}, so one triangle cannot stand for it.`;
    throw new KrylovError("not-symmetric", message, { option: "symmetry" });
  }
  return wanted === "hermitian" && A.field === "real" ? "symmetric" : wanted;
}
