import { complex } from "@krylov/core";
import type { Complex, Scalar, SpaceOperator, Vector, VectorSpace } from "@krylov/core";

/** What a recurrence needs of an operator. A preconditioned product is one too. */
export type Applicable = Pick<SpaceOperator, "applyAdd">;

/** An operator with its adjoint. */
export interface TwoSided extends Applicable {
  readonly adjoint: Applicable;
}

/** The unit vector `vector`/`norm`. Leaving the division to the coefficients saves a pass. */
export interface UnitVector {
  readonly vector: Vector;
  readonly norm: number;
}

/** Column m of the Hessenberg matrix in A·V = U·H. Its vectors last until the next step. */
export interface HessenbergColumn {
  /** The entries that may be nonzero, down to the diagonal. In a real space they are numbers. */
  readonly entries: readonly Scalar[];
  /** Entry m + 1, which is real and not negative. */
  readonly below: number;
  /** vₘ */
  readonly current: UnitVector;
  /** uₘ₊₁, unless `isLast`. */
  readonly next: UnitVector;
  /** `below` is only rounding, so that there is no next vector. */
  readonly isLast: boolean;
}

/** A number below this share of the numbers that it was computed from is only rounding. */
export const ROUNDING = 16 * Number.EPSILON;

/** y = A·x + beta·z, and then wᴴy. In a real space that is one pass. */
export function applyInner(
  space: VectorSpace,
  A: Applicable,
  x: Vector,
  y: Vector,
  w: Vector,
  beta: number = 0,
  z?: Vector,
): Complex {
  if (space.width === 1) return complex.of(A.applyAdd(x, y, 1, beta, z, w));
  A.applyAdd(x, y, 1, beta, z);
  return space.inner(w, y);
}

/** Coefficients as the kernels give them, interleaved in a complex space, as scalars. */
export function scalarsOf(space: VectorSpace, numbers: number[]): Scalar[] {
  if (space.width === 1) return numbers;
  return Array.from({ length: numbers.length / 2 }, (_, i) =>
    complex.of(numbers[2 * i], numbers[2 * i + 1]),
  );
}

/** Vᴴw, by the blocked kernels. */
export function innerProducts(space: VectorSpace, basis: readonly Vector[], w: Vector): Scalar[] {
  return scalarsOf(space, Array.from(space.project(basis, w)));
}

/** w += factor·V·c by the blocked kernels, and then ‖w‖. */
export function addCombination(
  space: VectorSpace,
  w: Vector,
  factor: number,
  basis: readonly Vector[],
  c: readonly Scalar[],
): number {
  const numbers: number[] = [];
  for (const entry of c) {
    numbers.push(complex.re(entry));
    if (space.width === 2) numbers.push(complex.im(entry));
  }
  return space.accumulate(w, factor, basis, numbers);
}

/** Hands out vectors with unspecified entries, and creates one only if none has come back. */
export class VectorPool {
  private readonly space: VectorSpace;
  private readonly idle: Vector[] = [];

  constructor(space: VectorSpace) {
    this.space = space;
  }

  take(): Vector {
    const { arena, length } = this.space;
    return this.idle.pop() ?? arena.allocate<Float64Array>(Float64Array, length);
  }

  give(vector: Vector): void {
    this.idle.push(vector);
  }
}
