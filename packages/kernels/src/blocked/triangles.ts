import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import { part, transposed } from "./block.js";
import type { Block } from "./block.js";
import { blockedKernels } from "./family.js";
import { multiply, symmetricUpdate } from "./multiply.js";

/** Larger triangles are halved, which leaves nearly all the work to products. */
const SMALL = 24;
const SUBTRACT = { alpha: -1, add: true };

const half = (n: number): number => 4 * Math.ceil(n / 8);

/** Which entries of a square block make the triangle. */
export interface Triangle {
  readonly upper?: boolean;
  /** The diagonal is taken to be ones. */
  readonly unit?: boolean;
}

/** B ← T⁻¹·B, for a lower triangle unless stated. For B·T⁻¹, transpose both. */
export function solveTriangular(arena: Arena, T: Block, B: Block, shape: Triangle = {}): void {
  const { upper = false, unit = false } = shape;
  const n = T.rows;
  if (n === 0 || B.cols === 0) return;
  if (n <= SMALL) {
    const t = [T.values, T.rowStep, T.colStep] as const;
    const b = [B.values, B.rowStep, B.colStep] as const;
    const split = splitRange(B.cols, (n * n) / 2);
    arena.kernels(blockedKernels).substitute(split, 0, n, ...t, ...b, upper, unit);
    return;
  }
  const h = half(n);
  const [first, p, second, q] = upper ? [h, n - h, 0, h] : [0, h, h, n - h];
  const X = part(B, first, 0, p, B.cols);
  const rest = part(B, second, 0, q, B.cols);
  solveTriangular(arena, part(T, first, first, p, p), X, shape);
  multiply(arena, rest, part(T, second, first, q, p), X, SUBTRACT);
  solveTriangular(arena, part(T, second, second, q, q), rest, shape);
}

/**
 * Replaces the lower triangle of A, stored by columns, with L of A = L·Lᵀ. Returns the number of
 * pivots before the first that is not positive, which is the order of A if it is definite.
 */
export function choleskyInPlace(arena: Arena, A: Block): number {
  const n = A.rows;
  if (n === 0) return 0;
  if (n <= SMALL) {
    return arena.kernels(blockedKernels).choleskyPanel(n, A.values, A.rowStep, A.colStep);
  }
  const h = half(n);
  const [L11, L21, A22] = [
    part(A, 0, 0, h, h),
    part(A, h, 0, n - h, h),
    part(A, h, h, n - h, n - h),
  ];
  const positive = choleskyInPlace(arena, L11);
  if (positive < h) return positive;
  solveTriangular(arena, L11, transposed(L21)); // L₂₁ = A₂₁·L₁₁⁻ᵀ
  symmetricUpdate(arena, A22, L21, SUBTRACT); // A₂₂ ← A₂₂ − L₂₁·L₂₁ᵀ
  return h + choleskyInPlace(arena, A22);
}
