import { complex } from "@krylov/core";
import type { Vector, VectorSpace } from "@krylov/core";
import type { TridiagonalStep, VectorPool } from "@krylov/processes/kit";

/** The numbers of row and column j of T. */
export type TridiagonalEntries = Pick<
  TridiagonalStep,
  "alpha" | "beta" | "gamma" | "betaNext" | "gammaNext"
>;

/** Turns the growing T into iterates. */
export interface Projection {
  /** Takes step j with the vector qⱼ and returns the residual norm. It fails if T is singular. */
  push(T: TridiagonalEntries, q: Vector): number | undefined;
  /** Writes the iterate. `out` may be x, and that ends the projection. */
  solution(out: Vector): void;
  /** Gives its vectors back to the pool. */
  close(): void;
}

/** Starts a projection that improves x, whose residual has the norm `beta`. */
export type Projector = (parts: {
  space: VectorSpace;
  pool: VectorPool;
  x: Vector;
  beta: number;
}) => Projection;

/** The same entries of Tᴴ, which belongs to the adjoint system. */
export function transposed({
  alpha,
  beta,
  gamma,
  betaNext,
  gammaNext,
}: TridiagonalEntries): TridiagonalEntries {
  return {
    alpha: complex.conj(alpha),
    beta: gamma,
    gamma: beta,
    betaNext: gammaNext,
    gammaNext: betaNext,
  };
}
