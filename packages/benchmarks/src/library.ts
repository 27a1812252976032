import type { DenseMatrix } from "@krylov/dense";
import type { LinearOperator, Objective, Registry, SolveResult } from "@krylov/core";

type Matrix = LinearOperator | number[][];
type Solved = SolveResult & {
  readonly attempts?: readonly { method: string; preconditioner?: string; iterations: number }[];
};
type LinearCall<Result = Solved> = (A: Matrix, b: Float64Array, options?: object) => Result;
type Factorization = (A: Matrix) => { solve(b: Float64Array): Float64Array };

interface Spectrum {
  readonly converged: boolean;
  readonly values: Float64Array;
}
type SpectralCall<More = unknown> = (A: Matrix, k: number, options?: object) => Spectrum & More;

interface Solver {
  solve(b: Float64Array, options?: object): Solved;
  solveMany(B: readonly Float64Array[]): Solved[];
  update(A: Matrix): void;
  dispose(): void;
}

/**
 * What the benchmarks use of the `krylov` package. That package builds on this row, so it is
 * loaded by its URL and not imported.
 */
export interface Library {
  readonly registry: Registry;
  readonly solve: LinearCall;
  readonly solveAsync: LinearCall<Promise<Solved>>;
  readonly lstsq: LinearCall;
  readonly hybridGcv: LinearCall;
  readonly cholesky: Factorization;
  readonly lu: Factorization;
  readonly svds: SpectralCall<{ u: DenseMatrix; v: DenseMatrix; products: number }>;
  readonly eigsh: SpectralCall;
  readonly eigs: SpectralCall;
  readonly pca: SpectralCall;
  conditionNumber(A: Matrix): { converged: boolean; value: number };
  configure(settings: { threads: number }): void;
  createSolver(A: Matrix, options?: object): Solver;
  minimize(
    f: Objective,
    x0: Float64Array,
    options: object,
  ): { x: Float64Array; iterations: number; evaluations: number };
}

/** The plans that an automatic call tried, in order, or else its method. */
export function planOf(result: object): string | undefined {
  const { attempts, method } = result as Partial<Solved>;
  if (!attempts?.length) return method;
  const plans = attempts.map(({ method, preconditioner = "none" }) =>
    preconditioner === "none" ? method : `${method} + ${preconditioner}`,
  );
  return plans.join(", then ");
}
