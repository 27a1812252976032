import type { Arena } from "../runtime/arena.js";
import { stageAdjoint, stageCsr } from "../sparse/index.js";
import type { CsrData } from "../sparse/index.js";
import { triangularKernels } from "./family.js";
import { hermitianSolves, triangularSolve } from "./sweep.js";
import type { TriangularSolve } from "./sweep.js";

/** Row or column i of a factored matrix is number `order[i]` of the original, times `scale[i]`. */
export interface Arrangement {
  readonly order: Int32Array;
  readonly scale: Float64Array;
}

/** M = (I + L)·D·(I + U), after its rows and columns have been arranged. */
export interface TriangularFactors {
  /** L, strictly lower. Without it, L = Uᴴ. */
  readonly lower?: CsrData;
  /** D⁻¹, interleaved if the factors are complex. */
  readonly inverseDiagonal: Float64Array;
  /** U, strictly upper. Without it, U = Lᴴ and D is real. One of the two must be there. */
  readonly upper?: CsrData;
  readonly arranged?: { readonly rows: Arrangement; readonly columns: Arrangement };
}

/** y = M⁻¹·x, and the same with Re(x·y). x is never y. */
export interface FactorsProduct {
  apply(x: Float64Array, y: Float64Array): void;
  applyDot?(x: Float64Array, y: Float64Array): number;
}

/** The strict triangle that is there, if only one is. */
function eitherTriangle({ lower, upper }: TriangularFactors): CsrData {
  return (lower ?? upper) as CsrData;
}

/** The first solve of M⁻¹, with I + L, or of M⁻ᴴ, with I + Uᴴ. */
function forwardSolve(arena: Arena, factors: TriangularFactors, adjoint: boolean): TriangularSolve {
  const { lower, upper } = factors;
  const isFlipped = upper && (adjoint || !lower);
  const T = isFlipped ? stageAdjoint(arena, upper) : stageCsr(arena, eitherTriangle(factors));
  return triangularSolve(arena, T, "lower");
}

/** The second solve of M⁻¹ or of M⁻ᴴ, which includes D. */
function backwardSolve(
  arena: Arena,
  factors: TriangularFactors,
  adjoint: boolean,
): TriangularSolve {
  const { lower, inverseDiagonal, upper } = factors;
  const conjugate = adjoint && eitherTriangle(factors).field === "complex";
  const scale = conjugate ? inverseDiagonal.map((v, k) => (k % 2 ? -v : v)) : inverseDiagonal;
  const isFlipped = lower && (adjoint || !upper);
  const T = isFlipped ? stageAdjoint(arena, lower) : stageCsr(arena, upper as CsrData);
  return triangularSolve(arena, T, "upper", arena.hold(scale));
}

/** Moves a vector into the order and scale of the factors, or out of them. */
function rearranging(
  arena: Arena,
  kernel: "gather" | "scatter",
  side: Arrangement,
): FactorsProduct["apply"] {
  const move = arena.kernels(triangularKernels)[kernel];
  const [order, scale] = [arena.hold(side.order), arena.hold(side.scale)];
  return (x, y) => move(order.length, x.length / order.length, order, scale, x, y);
}

/** The product with M⁻¹, or with M⁻ᴴ, on the arena's kernels. */
export function attachFactors(
  arena: Arena,
  factors: TriangularFactors,
  adjoint: boolean = false,
): FactorsProduct {
  const { forward, backward } = factors.upper
    ? {
        forward: forwardSolve(arena, factors, adjoint),
        backward: backwardSolve(arena, factors, adjoint),
      }
    : hermitianSolves(
        arena,
        stageCsr(arena, eitherTriangle(factors)),
        arena.hold(factors.inverseDiagonal),
      );
  if (!factors.arranged) {
    const solve = (x: Float64Array, y: Float64Array, w?: Float64Array): number => {
      forward(x, y);
      return backward(y, y, w);
    };
    return { apply: (x, y) => void solve(x, y), applyDot: (x, y) => solve(x, y, x) };
  }

  const { rows, columns } = factors.arranged;
  const gather = rearranging(arena, "gather", adjoint ? columns : rows);
  const scatter = rearranging(arena, "scatter", adjoint ? rows : columns);
  const work = arena.allocate<Float64Array>(Float64Array, factors.inverseDiagonal.length);
  return {
    apply(x, y) {
      gather(x, work);
      forward(work, work);
      backward(work, work);
      scatter(work, y);
    },
  };
}

/** The product with the inverse of the left factor, I + L, or of the right one, D·(I + U). */
export function attachFactor(
  arena: Arena,
  factors: TriangularFactors,
  side: "left" | "right",
): FactorsProduct {
  const solve = (side === "left" ? forwardSolve : backwardSolve)(arena, factors, false);
  const { arranged, inverseDiagonal } = factors;
  if (!arranged) return { apply: (x, y) => void solve(x, y) };
  const work = arena.allocate<Float64Array>(Float64Array, inverseDiagonal.length);
  const [first, second] =
    side === "left"
      ? [rearranging(arena, "gather", arranged.rows), solve]
      : [solve, rearranging(arena, "scatter", arranged.columns)];
  return {
    apply(x, y) {
      first(x, work);
      second(work, y);
    },
  };
}

/** A staged matrix in ordinary arrays, which outlive the arena. */
export function keepCsr(staged: CsrData): CsrData {
  const { rowPointers, columnIndices, values } = staged;
  return {
    ...staged,
    rowPointers: rowPointers.slice(),
    columnIndices: columnIndices.slice(),
    values: values.slice(),
  };
}
