import type { Columns, CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { Arena } from "@krylov/kernels";
import { multiply, part, solveTriangular } from "@krylov/kernels/blocked";
import type { Block } from "@krylov/kernels/blocked";
import { columnOf, invertUpper, newBlock, readRows, squaresOf } from "./blocks.js";
import { Pace } from "./pace.js";
import { orthonormalBasis, pivot, triangulate } from "./reflections.js";

/**
 * A·D⁻¹·P = Q·R, where D holds the lengths of the columns, so that their units decide neither the
 * pivots nor the rank. Q is not kept. Counts are of doubles, and so twice those of a complex matrix.
 */
export interface ScaledQr {
  /** One row for each independent column. */
  readonly R: Block;
  /** The columns of A, in the order of R. */
  readonly order: readonly number[];
  readonly lengths: Float64Array;
  /** The distance from the others below which a column of length 1 counts as dependent. */
  readonly tolerance: number;
}

/** The rows that are reduced together, unless A has so many columns that it takes more. */
const BAND = 2048;

/** A triangle with the normal matrix of A. Each band of rows is stacked under the triangle so far. */
function* reduceRows(
  arena: Arena,
  A: Columns | CsrData,
  factors: Float64Array,
  pace: Pace,
): Work<Block> {
  const [rows, cols] = [widthOf(A.field) * A.rows, factors.length];
  const stack = newBlock(arena, Math.min(rows, cols + Math.max(BAND, 4 * cols)), cols);
  for (let first = 0, top = 0; first < rows; top = cols) {
    const count = Math.min(stack.rows - top, rows - first);
    readRows(A, factors, first, part(stack, top, 0, count, cols));
    first += count;
    if (rows > cols) yield* triangulate(arena, part(stack, 0, 0, top + count, cols), pace);
  }
  return part(stack, 0, 0, Math.min(rows, cols), cols);
}

/** Factors A, whose columns have these lengths: one for each double of x, and 0 for an empty column. */
export function* scaledQr(
  arena: Arena,
  A: Columns | CsrData,
  lengths: Float64Array,
): Work<ScaledQr> {
  const [rows, cols] = [widthOf(A.field) * A.rows, lengths.length];
  const pace = new Pace("factoring", (rows + 3 * cols) * cols * Math.min(rows, cols));
  const scratch = new Arena(arena.backend);
  try {
    const factors = lengths.map((length) => length && 1 / length);
    const reduced = yield* reduceRows(scratch, A, factors, pace);
    const tolerance = Number.EPSILON * (4 * Math.sqrt(rows) + Math.min(rows, cols));
    const { order, taus } = yield* pivot(scratch, reduced, tolerance, pace);
    const R = newBlock(arena, taus.length, cols);
    for (let j = 0; j < cols; j++)
      columnOf(R, j).set(columnOf(reduced, j).subarray(0, Math.min(j + 1, R.rows)));
    return { R, order, lengths, tolerance };
  } finally {
    scratch.dispose();
  }
}

/** The squared length of each row. */
export function rowSquares({ values, rows, cols, colStep }: Block): Float64Array {
  const squares = new Float64Array(rows);
  for (let j = 0; j < cols; j++)
    for (let i = 0; i < rows; i++) squares[i] += values[j * colStep + i] ** 2;
  return squares;
}

/**
 * W = R₁⁻¹·R₂, which gives the dependent columns from the others. Entries at the level of rounding
 * are dropped: going back to the caller's units could make them the largest.
 */
export function* dependencies(arena: Arena, { R, tolerance }: ScaledQr, pace: Pace): Work<Block> {
  const rank = R.rows;
  const leading = part(R, 0, 0, rank, rank);
  const gains = rowSquares(yield* invertUpper(arena, leading, pace)).map(Math.sqrt);
  const W = newBlock(arena, rank, R.cols - rank);
  W.values.set(R.values.subarray(rank * rank));
  solveTriangular(arena, leading, W, { upper: true });
  for (let j = 0; j < W.cols; j++) {
    const w = columnOf(W, j);
    const noise = tolerance * Math.min(Math.sqrt(1 + squaresOf(arena, w)), 4);
    for (let i = 0; i < rank; i++) if (Math.abs(w[i]) <= noise * Math.min(gains[i], 1e8)) w[i] = 0;
  }
  return W;
}

/**
 * An orthonormal basis of the range of Aᴴ, which is that of D·[I W]ᵀ, with its rows in the order of R.
 * Householder's QR keeps the short rows accurate if it pivots and the long rows come first.
 */
function* rowSpace(arena: Arena, qr: ScaledQr, pace: Pace): Work<Block> {
  const { R, order, lengths } = qr;
  const [rank, n] = [R.rows, R.cols];
  const W = yield* dependencies(arena, qr, pace);
  const sorted = order.map((_, k) => k).sort((p, q) => lengths[order[q]] - lengths[order[p]]);
  const C = newBlock(arena, n, rank);
  sorted.forEach((k, row) => {
    const length = lengths[order[k]] / lengths[order[sorted[0]]];
    if (k < rank) C.values[k * n + row] = length;
    else columnOf(W, k - rank).forEach((entry, j) => (C.values[j * n + row] = length * entry));
  });
  const Q = yield* orthonormalBasis(arena, C, yield* pivot(arena, C, 0, pace), pace);
  for (let j = 0; j < Q.cols; j++) {
    const column = columnOf(Q, j);
    column.slice().forEach((entry, row) => (column[sorted[row]] = entry));
  }
  return Q;
}

/**
 * A matrix Y for which Y·Yᵀ inverts unit²·AᴴA + damp²·I on the range of Aᴴ, where the shortest
 * solution lies. `unit` is a power of two that brings A into range.
 */
export function* inverseFactor(
  arena: Arena,
  qr: ScaledQr,
  unit: number,
  damp: number,
): Work<Block> {
  const { R, order, lengths } = qr;
  const n = R.cols;
  const pace = new Pace("factoring", (R.rows < n ? 20 : 2) * n * R.rows ** 2);
  const scratch = new Arena(arena.backend);
  try {
    // With x = P·Z·y, the matrix of the fit is B = R·D·Z stacked on damp·I.
    const Z = R.rows < n ? yield* rowSpace(scratch, qr, pace) : undefined;
    const rank = Z?.cols ?? n;
    const RD = newBlock(scratch, R.rows + (damp > 0 ? rank : 0), n);
    order.forEach((j, k) =>
      columnOf(RD, k).set(columnOf(R, k).map((r) => r * (unit * lengths[j]))),
    );
    const B = Z ? newBlock(scratch, RD.rows, rank) : RD;
    if (Z) multiply(scratch, part(B, 0, 0, R.rows, rank), part(RD, 0, 0, R.rows, n), Z);
    for (let k = 0; k < rank && damp > 0; k++) columnOf(B, k)[R.rows + k] = damp;
    if (Z || damp > 0) yield* triangulate(scratch, B, pace);

    const X = yield* invertUpper(scratch, part(B, 0, 0, rank, rank), pace);
    const permuted = Z ? newBlock(scratch, n, rank) : X;
    if (Z) multiply(scratch, permuted, Z, X);
    const Y = newBlock(arena, n, rank);
    for (let j = 0; j < rank; j++)
      columnOf(permuted, j).forEach((entry, k) => (Y.values[j * n + order[k]] = entry));
    return Y;
  } finally {
    scratch.dispose();
  }
}
