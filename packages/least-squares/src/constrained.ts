import { asOperator, kernelOperator, KrylovError, resolveOptions, withArena } from "@krylov/core";
import type {
  Arena,
  LinearOperator,
  MatrixLike,
  MonitorOptions,
  OptionSpecs,
  Progress,
  SolveResult,
  SpaceOperator,
  Vector,
} from "@krylov/core";
import { checkVector, prepareOperator, solverOptions, withJson } from "@krylov/core/internal";
import { symmlq } from "@krylov/symmetric";

/** Options of {@link constrainedLeastSquares}. */
export interface ConstrainedOptions extends MonitorOptions {
  /** The tolerance on the residual of the optimality conditions. The default is 1e-8. */
  rtol?: number;
}

/** `converged`, `relativeResidual` and `history` are those of the optimality conditions, with A and C scaled to size 1. */
export interface ConstrainedResult extends SolveResult {
  /** ‖C·x − d‖₂. `residualNorm` is ‖b − A·x‖₂. */
  readonly constraintResidualNorm: number;
  /** t, for which Aᴴ(b − A·x) + Cᴴt = 0. */
  readonly multipliers: Float64Array;
}

const NAME = "constrainedLeastSquares";

/** A matrix as `size` times `factor`·`operator`, the latter two having singular values around 1. */
interface Block {
  readonly operator: SpaceOperator;
  readonly factor: number;
  readonly size: number;
}

function blockOf(arena: Arena, source: LinearOperator): Block {
  const needs = { name: NAME, requires: { adjoint: true }, supports: { complex: true } };
  const { A, norm, exponent } = prepareOperator(arena, source, needs);
  const rank = source.toCsr ? Math.min(source.rows, source.cols) : 1;
  const typical = norm > 0 ? 2 ** Math.round(Math.log2(norm / Math.sqrt(rank))) : 1;
  return { operator: A, factor: 1 / typical, size: typical * 2 ** exponent };
}

/**
 * Minimizes ‖b − A·x‖₂ subject to C·x = d, by SYMMLQ on the optimality conditions
 * [I 0 A; 0 0 C; Aᴴ Cᴴ 0]·[r; t; x] = [b; d; 0]. The constraints must be consistent.
 *
 * @example
 * // The best fit whose three coefficients add up to 1.
 * const { x } = constrainedLeastSquares(A, b, [[1, 1, 1]], [1]);
 */
export function constrainedLeastSquares(
  A: MatrixLike,
  b: ArrayLike<number>,
  C: MatrixLike,
  d: ArrayLike<number>,
  options?: ConstrainedOptions,
): ConstrainedResult {
  const { rtol, maxIterations, onIteration, history, signal } = solverOptions;
  const specs: OptionSpecs<ConstrainedOptions> = {
    rtol,
    maxIterations,
    onIteration,
    history,
    signal,
  };
  const settings = resolveOptions(NAME, specs, options);
  const [fitted, held] = [asOperator(A), asOperator(C, "C")];
  const { cols, field = "real" } = fitted;
  if (held.cols !== cols || (held.field ?? "real") !== field)
    throw new KrylovError(
      "size-mismatch",
      `C must be ${field} and have ${cols} columns, as A does.`,
      { argument: "C" },
    );
  checkVector(b, "b", fitted.rows, field);
  checkVector(d, "d", held.rows, field);

  return withArena((arena) => {
    const [top, middle] = [blockOf(arena, fitted), blockOf(arena, held)];
    const { domain } = top.operator;
    const parts = (z: Vector): Vector[] => [
      z.subarray(0, b.length),
      z.subarray(b.length, b.length + d.length),
      z.subarray(b.length + d.length),
    ];
    const apply = (z: Vector, out: Vector): void => {
      const [[r, t, x], [first, second, third]] = [parts(z), parts(out)];
      top.operator.applyAdd(x, first, top.factor, 1, r); // r + A·x
      middle.operator.applyAdd(x, second, middle.factor, 0); // C·x
      top.operator.adjoint.applyAdd(r, third, top.factor, 0); // Aᴴr
      middle.operator.adjoint.applyAdd(t, third, middle.factor, 1, third); // Aᴴr + Cᴴt
    };
    const order = fitted.rows + held.rows + cols;
    const K = kernelOperator({
      rows: order,
      cols: order,
      field,
      hermitian: true,
      attach: () => ({ apply }),
    });
    // Scaling A and C to size 1 makes the unknown top.size·x.
    const sizeRatio = top.size / middle.size;
    const rhs = new Float64Array(domain.width * order);
    rhs.set(b);
    rhs.set(
      Array.from(d, (entry) => sizeRatio * entry),
      b.length,
    );
    const solutionIn = (z: Float64Array): Float64Array =>
      parts(z)[2].map((entry) => entry / top.size);
    const watch = (progress: Progress): void =>
      settings.onIteration?.({ ...progress, solution: () => solutionIn(progress.solution()) });
    const result = symmlq(K, rhs, { ...settings, onIteration: settings.onIteration && watch });

    const x = solutionIn(result.x);
    const misfit = ({ operator, factor, size }: Block, data: ArrayLike<number>): number => {
      const r = operator.range.from(data);
      return operator.applyNorm(domain.from(x), r, -factor * size, 1, r); // ‖b − A·x‖ or ‖d − C·x‖
    };
    const advice = result.converged ? "" : " Check that C·x = d has a solution.";
    return withJson({
      ...result,
      x,
      message: result.message + advice,
      residualNorm: misfit(top, b),
      constraintResidualNorm: misfit(middle, d),
      multipliers: parts(result.x)[1].map((entry) => sizeRatio * entry),
      products: top.operator.tally.count,
    });
  });
}
