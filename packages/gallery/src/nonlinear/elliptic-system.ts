import type { NonlinearSystem, Objective } from "@krylov/core";
import type { CsrMatrix } from "@krylov/sparse";

type Side = "dirichlet" | "neumann-node";

/** A discretized nonlinear elliptic equation, with the first index of its grid running fastest. */
export interface EllipticSystem extends NonlinearSystem {
  readonly evaluate: Objective;
  jacobian(x: Float64Array): CsrMatrix;
  /** The unknowns in a grid line. */
  readonly blockSize: number;
  readonly x0: Float64Array;
  /** The options of `fastPoisson` for the constant operator that is nearest to the Jacobian. */
  readonly laplacian: {
    readonly grid: readonly number[];
    readonly weights: readonly number[];
    readonly helmholtz: number;
    readonly boundary: readonly (Side | readonly [Side, Side])[];
  };
}
