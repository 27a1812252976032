import type { Arena, CsrData } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { rowsOf } from "@krylov/kernels/portable";
import { adjointCsr, releaseCsr } from "@krylov/kernels/sparse";
import { buildRows, entryCount, PHASE } from "./build-rows.js";
import type { RowKernel } from "./build-rows.js";
import { diagonalOf, overRows, toCoarseScale } from "./level.js";
import type { SplitLevel } from "./level.js";

/** What a coarse matrix may take. */
export interface Budget {
  readonly entries: number;
  /** The multiplications in the last product. Its factors may have a quarter as many entries. */
  readonly work: number;
}

/** A coarse matrix, as a level holds it. All is staged. */
export interface Projection {
  readonly A: CsrData;
  readonly scale: Float64Array;
  readonly noise: Float64Array;
  readonly lowerPointers: Int32Array;
  /** −scale∘Pᵀ·L */
  readonly Q: CsrData;
}

/** X·(Y + own·I) for staged matrices, with unsorted rows, unless it has more than `most` entries. */
export function multiply(
  arena: Arena,
  X: CsrData,
  Y: CsrData,
  own: number,
  most: number,
): Work<CsrData | undefined> {
  const { multiplyRows } = arena.kernels(multigridKernels);
  const work = entryCount(X) * (2 + entryCount(Y) / Math.max(1, Y.rows));
  const kernel: RowKernel = (...part) => multiplyRows(...part, rowsOf(X), own, rowsOf(Y));
  return buildRows(arena, { rows: X.rows, cols: Y.cols, work }, kernel, most);
}

/** The multiplications in X·Y. */
function workOf(X: CsrData, { rowPointers }: CsrData): number {
  // Evenly spaced entries of X stand for all.
  const step = Math.ceil(entryCount(X) / 4096);
  let work = 0;
  for (let k = 0; k < entryCount(X); k += step) {
    work += step * (rowPointers[X.columnIndices[k] + 1] - rowPointers[X.columnIndices[k]]);
  }
  return work;
}

/** Xᵀ for a matrix from `buildRows`. It is one call of a kernel, so a pause comes before and after. */
function* transposed(arena: Arena, X: CsrData): Work<CsrData> {
  const [columnIndices, values] = [
    X.columnIndices.subarray(0, entryCount(X)),
    X.values.subarray(0, entryCount(X)),
  ];
  yield { phase: PHASE, share: 0 };
  const result = adjointCsr(arena, { ...X, columnIndices, values });
  yield { phase: PHASE, share: 1 };
  return result;
}

/** W·P plus its transpose, unless that is beyond the budget. */
function* coarseMatrix(
  arena: Arena,
  W: CsrData,
  P: CsrData,
  budget: Budget,
): Work<CsrData | undefined> {
  const { addRows } = arena.kernels(multigridKernels);
  const B = workOf(W, P) <= budget.work && (yield* multiply(arena, W, P, 0, budget.entries));
  if (!B) return undefined;
  const mirror = yield* transposed(arena, B);
  const plan = { rows: B.rows, cols: B.rows, work: 2 * entryCount(B) };
  const kernel: RowKernel = (...part) => addRows(...part, rowsOf(mirror), rowsOf(B));
  const sum = yield* buildRows(arena, plan, kernel, budget.entries);
  releaseCsr(arena, B);
  releaseCsr(arena, mirror);
  return sum;
}

/** Pᵀ·(L + I + Lᵀ)·P, unless it is beyond the budget. */
export function* project(
  arena: Arena,
  level: SplitLevel,
  P: CsrData,
  budget: Budget,
): Work<Projection | undefined> {
  const { finishTransfer, propagateNoise } = arena.kernels(multigridKernels);
  const R = yield* transposed(arena, P);
  const W = yield* multiply(arena, R, level.L, 0.5, budget.work / 4);
  const A = W && (yield* coarseMatrix(arena, W, P, budget));
  if (!W || !A) {
    for (const spent of W ? [R, W] : [R]) releaseCsr(arena, spent);
    return undefined;
  }
  const noise = arena.float64(R.rows);
  yield* overRows(R, (from, to) => propagateNoise(from, to, rowsOf(R), level.noise, noise));
  const { diagonal, lowerPointers } = yield* diagonalOf(arena, A);
  const scale = toCoarseScale(diagonal, noise);
  const rowPointers = arena.int32(R.rows + 1);
  yield* overRows(W, (from, to) =>
    finishTransfer(from, to, rowsOf(W), rowsOf(R), scale, rowPointers),
  );
  releaseCsr(arena, R);
  arena.release(W.rowPointers);
  return { A, scale, noise, lowerPointers, Q: { ...W, rowPointers } };
}
