import { KrylovError } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { inParts, rowsOf } from "@krylov/kernels/portable";
import { buildRows, entryCount, PHASE } from "./build-rows.js";
import type { Modes } from "./modes.js";

/** A level while it is coarsened. All its arrays are staged, and the rows of A need not be sorted. */
export interface Level {
  readonly A: CsrData;
  /** 1/√diag(A). Multigrid works on scale∘A∘scale, which is written L + I + Lᵀ. */
  readonly scale: Float64Array;
  readonly modes: Modes;
}

/** A level with what its Galerkin product needs. */
export interface SplitLevel extends Level {
  readonly L: CsrData;
  /** The rounding error on the diagonal of L + I + Lᵀ. */
  readonly noise: Float64Array;
}

/** The diagonal of a staged matrix, and the row pointers of its strictly lower triangle. */
export interface Diagonal {
  readonly diagonal: Float64Array;
  readonly lowerPointers: Int32Array;
}

/** Runs a kernel over the rows of A, with pauses. */
export function overRows(A: CsrData, run: (from: number, to: number) => unknown): Work<number> {
  return inParts(PHASE, A.rows, entryCount(A), run);
}

export function* diagonalOf(arena: Arena, A: CsrData): Work<Diagonal> {
  const { readDiagonal } = arena.kernels(multigridKernels);
  const [diagonal, lowerPointers] = [arena.float64(A.rows), arena.int32(A.rows + 1)];
  yield* overRows(A, (from, to) => readDiagonal(from, to, rowsOf(A), diagonal, lowerPointers));
  return { diagonal, lowerPointers };
}

/** The sign of the first entry that is not zero, or 0. */
export function leadingSign(diagonal: Float64Array): number {
  return Math.sign(diagonal.find((value) => value !== 0) ?? 0);
}

/**
 * Throws unless the diagonal has the sign throughout, but for rows of zeros, as that of a semidefinite
 * matrix does. A row of the caller's matrix is `width` rows of A.
 */
export function checkDiagonal(
  A: CsrData,
  diagonal: Float64Array,
  sign: number,
  width: number,
): void {
  for (let i = 0; i < A.rows; i++) {
    if (sign * diagonal[i] > 0) continue;
    if (A.values.subarray(A.rowPointers[i], A.rowPointers[i + 1]).every((value) => value === 0))
      continue;
    const row = Math.floor(i / width);
    const message = `amg needs a definite matrix, but A[${row}][${row}] is not ${sign < 0 ? "negative" : "positive"}.`;
    throw new KrylovError("bad-pivot", message, { argument: "A", row });
  }
}

/**
 * Overwrites a diagonal with its scale, and its rounding error with that of the scaled one. An
 * aggregate that covers a floating part has no energy but rounding, and is scaled to zero.
 */
export function toCoarseScale(diagonal: Float64Array, noise: Float64Array): Float64Array {
  for (let i = 0; i < noise.length; i++) {
    const isLive = diagonal[i] > 64 * noise[i];
    noise[i] = isLive ? noise[i] / diagonal[i] : 0;
    diagonal[i] = isLive ? 1 / Math.sqrt(diagonal[i]) : 0;
  }
  return diagonal;
}

/** The strictly lower triangle of scale∘A∘scale, on the given row pointers. */
export function* lowerTriangle(
  arena: Arena,
  { A, scale }: Level,
  rowPointers: Int32Array,
): Work<CsrData> {
  const { scaleLower } = arena.kernels(multigridKernels);
  const columnIndices = arena.allocate<Int32Array>(Int32Array, rowPointers[A.rows]);
  const values = arena.allocate<Float64Array>(Float64Array, columnIndices.length);
  const L: CsrData = { ...A, rowPointers, columnIndices, values };
  yield* overRows(A, (from, to) => scaleLower(from, to, rowsOf(A), scale, rowsOf(L)));
  return L;
}

/**
 * The level without the couplings between kinds of unknown. In elasticity that matrix is spectrally
 * equivalent, by Korn's inequality, and gives a much sparser prolongator (Ruge and Stüben, 1987).
 */
export function* decoupled(arena: Arena, level: Level): Work<Level> {
  const { selectOwnKind } = arena.kernels(multigridKernels);
  const {
    A,
    modes: { kinds },
  } = level;
  if (!kinds) return level;
  const plan = { rows: A.rows, cols: A.cols, work: entryCount(A) };
  const own = yield* buildRows(arena, plan, (from, to, capacity, _marks, _sums, out) =>
    selectOwnKind(from, to, capacity, out, rowsOf(A), kinds),
  );
  return { ...level, A: own };
}
