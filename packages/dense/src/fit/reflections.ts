// Householder's QR of a real block on the kernels, in place. R takes the upper triangle, and each
// reflector I − τ·v·vᵀ, with v₀ = 1, the rest of its column.
import type { Work } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { block, multiply, part, solveTriangular, transposed } from "@krylov/kernels/blocked";
import type { Block } from "@krylov/kernels/blocked";
import { fitKernels } from "@krylov/kernels/fit";
import { columnOf, newBlock, squaresOf } from "./blocks.js";
import type { Pace } from "./pace.js";

/** The reflectors that are applied together. */
const PANEL = 32;

/** A ← (I − τ·v·vᵀ)·A, and in `squares` the squared length of each column below the first row. */
function reflect(
  arena: Arena,
  A: Block,
  v: Float64Array,
  tau: number,
  squares: Float64Array,
): void {
  if (A.cols === 0) return;
  const kernels = arena.kernels(fitKernels);
  kernels.reflect(splitRange(A.cols, 2 * A.rows), 0, v, A.rows, tau, A.values, A.colStep, squares);
}

/** Clears the first column of A below its first row, and returns τ. */
function eliminate(arena: Arena, A: Block, squares: Float64Array): number {
  const v = columnOf(A, 0);
  const alpha = v[0];
  const length = Math.sqrt(squaresOf(arena, v));
  const beta = alpha < 0 ? length : -length;
  const factor = length > 0 ? 1 / (alpha - beta) : 0;
  for (let i = 1; i < v.length; i++) v[i] *= factor;
  const tau = length > 0 ? (beta - alpha) / beta : 2;
  reflect(arena, part(A, 0, 1, A.rows, A.cols - 1), v, tau, squares);
  v[0] = beta;
  return tau;
}

/** C ← Qᵀ·C, where Q = I − V·T·Vᵀ. T⁻¹ has 1/τ on its diagonal, and VᵀV above it. */
function applyPanel(arena: Arena, panel: Block, taus: readonly number[], C: Block): void {
  const { rows, cols } = panel;
  const [V, S, W] = [
    newBlock(arena, rows, cols),
    newBlock(arena, cols, cols),
    newBlock(arena, cols, C.cols),
  ];
  for (let j = 0; j < cols; j++) {
    columnOf(V, j).set(columnOf(panel, j).subarray(j), j);
    V.values[j * rows + j] = 1;
  }
  multiply(arena, S, transposed(V), V, { lower: true });
  taus.forEach((tau, j) => (S.values[j * cols + j] = 1 / tau));
  multiply(arena, W, transposed(V), C);
  solveTriangular(arena, S, W);
  multiply(arena, C, V, W, { alpha: -1, add: true });
  arena.release(V.values, S.values, W.values);
}

/** Blocked QR without pivoting of an A that is not wide. Only R is left, with zeros below it. */
export function* triangulate(arena: Arena, A: Block, pace: Pace): Work<void> {
  const { rows, cols } = A;
  const squares = arena.float64(2 * PANEL);
  for (let first = 0, end: number; first < cols; first = end) {
    end = cols - first <= 2 * PANEL ? cols : first + PANEL;
    const [height, width] = [rows - first, end - first];
    const taus: number[] = [];
    for (let k = first; k < end; k++)
      taus.push(eliminate(arena, part(A, k, k, rows - k, end - k), squares));
    const panel = part(A, first, first, height, width);
    if (end < cols) applyPanel(arena, panel, taus, part(A, first, end, height, cols - end));
    for (let k = first; k < end; k++) columnOf(A, k).fill(0, k + 1);
    yield* pace.spend(2 * height * width * (cols - first));
  }
  arena.release(squares);
}

/** A·P = Q·R, as far as it was taken. */
export interface Pivoted {
  /** The columns of A, in the order of R. */
  readonly order: readonly number[];
  /** One for each step. */
  readonly taus: readonly number[];
}

/** QR that takes the longest column at each step, until none is longer than `tolerance`. */
export function* pivot(arena: Arena, A: Block, tolerance: number, pace: Pace): Work<Pivoted> {
  const { rows, cols } = A;
  const order = Array.from({ length: cols }, (_, j) => j);
  const squares = arena.copy(Float64Array.from(order, (j) => squaresOf(arena, columnOf(A, j))));
  const taus: number[] = [];
  for (let k = 0; k < Math.min(rows, cols); k++) {
    let longest = k;
    for (let j = k + 1; j < cols; j++) if (squares[j] > squares[longest]) longest = j;
    if (!(squares[longest] > tolerance ** 2)) break;
    const moved = columnOf(A, k).slice();
    columnOf(A, k).set(columnOf(A, longest));
    columnOf(A, longest).set(moved);
    [order[k], order[longest]] = [order[longest], order[k]];
    taus.push(eliminate(arena, part(A, k, k, rows - k, cols - k), squares.subarray(k + 1)));
    // These passes run at about a quarter of the speed of a product.
    yield* pace.spend(8 * (rows - k) * (cols - k));
  }
  arena.release(squares);
  return { order, taus };
}

/** The leading columns of Q, one for each reflector that {@link pivot} left in A. */
export function* orthonormalBasis(
  arena: Arena,
  A: Block,
  { taus }: Pivoted,
  pace: Pace,
): Work<Block> {
  const [rows, cols] = [A.rows, taus.length];
  const Q = block(arena.float64(rows * cols), rows, cols);
  const squares = arena.float64(cols);
  for (let k = cols - 1; k >= 0; k--) {
    Q.values[k * rows + k] = 1;
    reflect(arena, part(Q, k, k, rows - k, cols - k), columnOf(A, k).subarray(k), taus[k], squares);
    yield* pace.spend(8 * (rows - k) * (cols - k));
  }
  arena.release(squares);
  return Q;
}
