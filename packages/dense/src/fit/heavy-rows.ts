// Fits in which some rows outweigh the others by many powers of ten. Scaling the columns then makes A
// look singular, and Aᴴr loses the light rows in the rounding of the heavy.
import type { Columns, CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { Arena } from "@krylov/kernels";
import { multiply, part } from "@krylov/kernels/blocked";
import type { Block } from "@krylov/kernels/blocked";
import { columnOf, invertUpper, newBlock, readRows, squaresOf } from "./blocks.js";
import { Pace } from "./pace.js";
import { orthonormalBasis, pivot } from "./reflections.js";
import { inverseFactor, rowSquares, scaledQr } from "./scaled-qr.js";
import type { ScaledQr } from "./scaled-qr.js";

/** unit·A as a real block. */
function wholeOf(arena: Arena, A: Columns | CsrData, unit: number): Block {
  const width = widthOf(A.field);
  const whole = newBlock(arena, width * A.rows, width * A.cols);
  readRows(A, new Float64Array(whole.cols).fill(unit), 0, whole);
  return whole;
}

/** The QR of unit·A with each row times its factor. It shows the rank that heavy rows hide. */
export function* lightenedQr(
  arena: Arena,
  A: Columns | CsrData,
  unit: number,
  factors: Float64Array,
): Work<ScaledQr> {
  const scratch = new Arena(arena.backend);
  try {
    const B = wholeOf(scratch, A, unit);
    const lengths = new Float64Array(B.cols).map((_, j) => {
      const column = columnOf(B, j);
      for (let i = 0; i < B.rows; i++) column[i] *= factors[i >> (widthOf(A.field) - 1)];
      return Math.sqrt(squaresOf(scratch, column));
    });
    return yield* scaledQr(arena, { ...B, field: "real", column: (j) => columnOf(B, j) }, lengths);
  } finally {
    scratch.dispose();
  }
}

/**
 * Y and an orthonormal Q for which [unit·A; damp·I]·Y = Q, so that Y·Qᵀ·b is the shortest fit to b. With
 * the rows sorted by size and the columns pivoted, each row keeps its own accuracy (Cox and Higham, 1998).
 */
export function* rowwiseFactors(
  arena: Arena,
  A: Columns | CsrData,
  unit: number,
  damp: number,
  lightened: ScaledQr,
): Work<{ Y: Block; Q: Block }> {
  const scratch = new Arena(arena.backend);
  try {
    const whole = wholeOf(scratch, A, unit);
    const basis = yield* inverseFactor(scratch, lightened, 1, 0);
    const [m, n, rank] = [whole.rows, whole.cols, basis.cols];
    const C = newBlock(scratch, m + (damp > 0 ? n : 0), rank);
    const pace = new Pace("factoring", 12 * C.rows * rank * n);
    for (let j = 0; j < rank; j += 64) {
      const count = Math.min(64, rank - j);
      multiply(scratch, part(C, 0, j, m, count), whole, part(basis, 0, j, n, count));
      yield* pace.spend(m * n * count);
    }
    for (let j = 0; j < rank && damp > 0; j++)
      columnOf(C, j).set(
        columnOf(basis, j).map((y) => damp * y),
        m,
      );
    const sizes = rowSquares(C);
    const sorted = Array.from(sizes, (_, i) => i).sort((p, q) => sizes[q] - sizes[p]);
    for (let j = 0; j < rank; j++) {
      const column = columnOf(C, j);
      column.set(sorted.map((i) => column[i]));
    }

    const pivoted = yield* pivot(scratch, C, 0, pace);
    const Q = yield* orthonormalBasis(arena, C, pivoted, pace);
    const chosen = newBlock(scratch, n, Q.cols);
    for (let j = 0; j < Q.cols; j++) {
      const column = columnOf(Q, j);
      column.slice().forEach((entry, row) => (column[sorted[row]] = entry));
      columnOf(chosen, j).set(columnOf(basis, pivoted.order[j]));
    }
    const Y = newBlock(arena, n, Q.cols);
    multiply(scratch, Y, chosen, yield* invertUpper(scratch, part(C, 0, 0, Q.cols, Q.cols), pace));
    return { Y, Q };
  } finally {
    scratch.dispose();
  }
}
