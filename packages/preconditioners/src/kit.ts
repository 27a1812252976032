// What the built-in preconditioners use, for the authors of plugins.
import { entriesOf, KrylovError } from "@krylov/core";
import type { LinearOperator, MatrixLike } from "@krylov/core";
import { checkEntries, csrOperator, widthOf } from "@krylov/core/internal";
import { ssor } from "./splitting/index.js";

/**
 * T⁻¹ of a sparse lower or upper triangular matrix, as an operator that substitutes on the kernels. Its
 * adjoint solves with Tᴴ.
 *
 * @example
 * triangularInverse([[2, 0], [1, 1]]).apply(b, x);
 */
export function triangularInverse(T: MatrixLike): LinearOperator {
  const entries = entriesOf(T, "triangularInverse");
  checkEntries(entries);
  const { rows, cols, rowPointers, columnIndices, values } = entries;
  const width = widthOf(entries.field);
  if (rows !== cols) {
    const message = `triangularInverse needs a square matrix, and T is ${rows}×${cols}.`;
    throw new KrylovError("size-mismatch", message, { argument: "T" });
  }
  for (let row = 0, side = 0; row < rows; row++) {
    let hasPivot = false;
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      if (values[width * k] === 0 && values[width * k + width - 1] === 0) continue;
      const column = columnIndices[k];
      hasPivot ||= column === row;
      side ||= Math.sign(column - row);
      if (side * (column - row) >= 0) continue;
      const message = `T is not triangular: it has entries on both sides of the diagonal, such as (${row}, ${column}).`;
      throw new KrylovError("invalid-argument", message, { argument: "T", row, column });
    }
    if (!hasPivot)
      throw new KrylovError("bad-pivot", `T is singular: its diagonal is zero in row ${row}.`, {
        argument: "T",
        row,
      });
  }
  // With ω = 1, SSOR inverts (D + L)·D⁻¹·(D + U), which is T itself if L or U is zero.
  return ssor(csrOperator(entries), { omega: 1 });
}
