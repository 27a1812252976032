import {
  asOperator,
  attachOperator,
  defineSolver,
  kernelOperator,
  KrylovError,
  resolveOptions,
  SpaceOperator,
  withArena,
} from "@krylov/core";
import type {
  Iteration,
  LinearOptions,
  MatrixLike,
  MethodContext,
  OperatorLike,
  OptionSpecs,
  Progress,
  SolveResult,
  Vector,
  VectorSpace,
} from "@krylov/core";
import { checkVector, leastSquaresOptions, prepareOperator, withJson } from "@krylov/core/internal";
import { startGolubKahan } from "@krylov/processes/internal";
import { JUST_UNDER, lslqOptions, lslqSteps } from "./lslq.js";
import type { LslqOptions } from "./lslq.js";

/** Options of {@link lslqQuasiDefinite}. */
export interface QuasiDefiniteOptions
  extends Omit<LinearOptions, "x0" | "preconditioner" | "out">, Partial<LslqOptions> {
  /** Applies M⁻¹. M is the identity unless stated. */
  inverseM?: OperatorLike;
  /** Applies N⁻¹. N is the identity unless stated. */
  inverseN?: OperatorLike;
}

/** The residual is Aᴴr − N·x, relative to AᴴM⁻¹b. The error's norm, `"preconditioner"`, is that of N. */
export interface QuasiDefiniteResult extends SolveResult {
  /** M⁻¹(b − A·x) */
  readonly r: Float64Array;
}

const NAME = "lslqQuasiDefinite";

function specs(): OptionSpecs<QuasiDefiniteOptions> {
  const { rtol, atol, errorTolerance, errorEstimate, maxIterations, onIteration, history, signal } =
    leastSquaresOptions;
  return {
    ...{ rtol, atol, errorTolerance, errorEstimate, maxIterations, onIteration, history, signal },
    ...lslqOptions,
    inverseM: { type: "object", summary: "Applies M⁻¹" },
    inverseN: { type: "object", summary: "Applies N⁻¹" },
  };
}

function inverseOn(
  space: VectorSpace,
  given: OperatorLike | undefined,
  name: string,
): SpaceOperator {
  const operator = given && asOperator(given, name, space.dimension, space.field);
  const { dimension: n, field } = space;
  if (
    operator &&
    (operator.rows !== n || operator.cols !== n || (operator.field ?? "real") !== field)
  )
    throw new KrylovError("size-mismatch", `${name} must be a ${field} ${n}×${n} operator.`, {
      option: name,
    });
  const product = operator
    ? attachOperator(space.arena, operator, false, name)
    : { apply: (x: Vector, y: Vector) => space.copy(y, x) };
  return new SpaceOperator({ domain: space, range: space, product, adjoint: () => product });
}

/**
 * Solves [M A; Aᴴ −N]·[r; x] = [b; 0] for positive definite M and N, which is
 * (AᴴM⁻¹A + N)·x = AᴴM⁻¹b. It needs only solves with M and N, and always has a bound on the error in
 * the norm of N.
 *
 * @example
 * const { x, r } = lslqQuasiDefinite(A, b, { inverseM, inverseN, errorTolerance: 1e-8 });
 */
export function lslqQuasiDefinite(
  A: MatrixLike,
  b: ArrayLike<number>,
  options?: QuasiDefiniteOptions,
): QuasiDefiniteResult {
  const { inverseM, inverseN, onIteration, ...settings } = resolveOptions(NAME, specs(), options);
  const source = asOperator(A);
  checkVector(b, "b", source.rows, source.field);
  return withArena((arena) => {
    const needs = { name: NAME, requires: { adjoint: true }, supports: { complex: true } };
    const { A: B, exponent } = prepareOperator(arena, source, needs);
    const { domain, range } = B;
    const size = 2 ** exponent;
    const M = inverseOn(range, inverseM, "inverseM");
    const N = inverseOn(domain, inverseN, "inverseN");
    const [x, u, r, rhs] = [domain.create(), range.create(), range.create(), range.from(b)];
    const solveN = (y: Float64Array): Float64Array => {
      const held = domain.from(y);
      N.apply(held, x);
      domain.release(held);
      return domain.toArray(x);
    };

    // The driver's unknown is y = N·x, whose true residual needs no product with N.
    const apply = (y: Vector, out: Vector): void => {
      N.apply(y, x);
      B.applyAdd(x, u, size, 0); // u = A·x
      M.apply(u, r);
      B.adjoint.applyAdd(r, out, size, 1, y); // out = AᴴM⁻¹A·x + N·x
    };
    const { cols, field } = source;
    const K = kernelOperator({
      rows: cols,
      cols,
      field,
      hasAdjoint: false,
      attach: () => ({ apply }),
    });
    const c = domain.create();
    M.apply(rhs, r);
    B.adjoint.applyAdd(r, c, size, 0); // c = AᴴM⁻¹b

    function* iterate(context: MethodContext, own: LslqOptions): Iteration {
      // A true residual is not of the form AᴴM⁻¹b, so the process cannot start from one.
      if (context.restarts > 0) return { status: "stagnation" };
      const { space, units } = context;
      const start = range.create();
      range.scale(start, 1 / units.rhs, rhs);
      const sides = { left: { inverse: M }, right: { inverse: N } };
      const process = startGolubKahan(
        { A: B, space, range, b: start, bNorm: range.norm(start) },
        sides,
      );
      // The process runs on A/size, and the driver wants y in units of its own.
      const y = space.create();
      const factor = units.matrix / size;
      const steps = lslqSteps(
        {
          ...own,
          ...context,
          x: y,
          v: process.right.image,
          damp: 1 / size,
          norm: "preconditioner",
          sigmaEstimate: own.sigmaEstimate ?? JUST_UNDER,
          units: { solution: units.rhs / size, matrix: size },
        },
        process,
      );
      for (;;) {
        const { done, value } = steps.next();
        if (done) return (space.scale(context.x, factor, y), value);
        const { error, normalResidualNorm = 0 } = value;
        yield {
          residualNorm: size * normalResidualNorm,
          error: error && {
            ...error,
            value: error.value / size,
            solutionNorm: error.solutionNorm / size,
            lowerBound: error.lowerBound && error.lowerBound / size,
          },
          solution(out) {
            value.solution?.(out);
            space.scale(out, factor, value.solution ? out : y);
          },
        };
      }
    }
    const method = defineSolver<LslqOptions>({
      name: NAME,
      summary: "LSLQ for a quasi-definite system",
      supports: { complex: true },
      options: lslqOptions,
      errorNorm: "euclidean",
      iterate,
    });
    const watch = (progress: Progress): void =>
      onIteration?.({ ...progress, solution: () => solveN(progress.solution()) });
    const result = method(K, c, { ...settings, onIteration: onIteration && watch });

    const solution = solveN(result.x);
    B.applyAdd(x, u, -size, 1, rhs); // u = b − A·x
    M.apply(u, r);
    return withJson({ ...result, x: solution, r: range.toArray(r), products: B.tally.count });
  });
}
