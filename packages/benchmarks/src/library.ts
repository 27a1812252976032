import type { DenseMatrix } from "@krylov/dense";
import type { LinearOperator, Objective, Registry, SolveResult } from "@krylov/core";

type LinearCall = (A: LinearOperator, b: Float64Array, options: object) => SolveResult;

/**
 * What the benchmarks use of the `krylov` package. That package builds on this row, so it is
 * loaded by its URL and not imported.
 */
export interface Library {
  readonly registry: Registry;
  readonly solve: LinearCall;
  readonly lstsq: LinearCall;
  minimize(
    f: Objective,
    x0: Float64Array,
    options: object,
  ): { x: Float64Array; iterations: number; evaluations: number };
  svds(
    A: LinearOperator,
    k: number,
    options: object,
  ): { values: Float64Array; u: DenseMatrix; v: DenseMatrix; products: number };
}
