import { asOperator, KrylovError, resolveOptions, VectorSpace, withArena } from "@krylov/core";
import type { MatrixLike, OptionSpecs } from "@krylov/core";
import { checkVector, leastSquaresOptions, prepareOperator, widthOf } from "@krylov/core/internal";
import { coordinates, tripletsOf } from "./dense-svd.js";
import type { Triplets } from "./dense-svd.js";
import { Expansion, minimumOption } from "./expansion.js";
import type { GcvMinimum } from "./expansion.js";
import { Projection } from "./projection.js";

/** How many singular values to keep: `rank`; or else as few as reach `noiseNorm`; or else as GCV suggests. */
export interface TruncationOptions {
  /** Values at rounding level are left out whatever it is. */
  rank?: number;
  /** The norm of the noise in b. */
  noiseNorm?: number;
  minimum?: GcvMinimum;
}

/** How large a Krylov space to project on. */
export interface ProjectionOptions {
  /** k, its dimension. It is less if the space runs out. */
  steps: number;
  /** Zero-shift restarts, each for one more step. They turn the space towards the largest singular vectors. */
  restarts?: number;
}

/** Options of {@link projectedTsvd}. */
export interface ProjectedTsvdOptions extends TruncationOptions, ProjectionOptions {
  /** GCV leaves out this many of the smallest values, which have not converged. The default is 3. */
  margin?: number;
}

/** A solution from the largest singular values alone. */
export interface TsvdResult {
  readonly x: Float64Array;
  /** ν: the singular values that went into x. */
  readonly rank: number;
  readonly residualNorm: number;
  readonly solutionNorm: number;
  /** All the singular values at hand, in descending order. */
  readonly values: Float64Array;
  /** ‖b − A·xᵥ‖ for ν = 0, 1, …. Against `solutionNorms` it is the L-curve. */
  readonly residualNorms: Float64Array;
  readonly solutionNorms: Float64Array;
}

/** The result of {@link projectedTsvd}. */
export interface ProjectedTsvdResult extends TsvdResult {
  /** ‖Aᴴ(b − A·x)‖ */
  readonly normalResidualNorm: number;
}

const truncation = (): OptionSpecs<TruncationOptions> => ({
  rank: { type: "integer", min: 0, summary: "The singular values to keep" },
  noiseNorm: leastSquaresOptions.noiseNorm,
  minimum: minimumOption,
});

const projecting: OptionSpecs<ProjectionOptions> = {
  steps: { type: "integer", min: 1, summary: "The dimension of the Krylov space" },
  restarts: { type: "integer", min: 0, default: 0, summary: "Zero-shift restarts" },
};

function truncate(
  expansion: Expansion,
  options: TruncationOptions,
  margin: number,
  unit: number = 1,
): Omit<TsvdResult, "x"> {
  const { rank: wanted, noiseNorm, minimum = "global" } = options;
  if (wanted !== undefined && noiseNorm !== undefined)
    throw new KrylovError("invalid-option", "Give rank or noiseNorm, but not both.", {
      option: "rank",
    });
  const chosen =
    wanted ??
    (noiseNorm === undefined
      ? expansion.byGcv(Math.max(expansion.values.length - margin, 1), minimum)
      : expansion.byDiscrepancy(noiseNorm));
  const rank = Math.min(chosen ?? Infinity, expansion.rank);
  const { residualNorms } = expansion;
  const solutionNorms = expansion.solutionNorms().map((norm) => norm / unit);
  const values = expansion.values.map((value) => unit * value);
  return {
    rank,
    residualNorm: residualNorms[rank],
    solutionNorm: solutionNorms[rank],
    values,
    residualNorms,
    solutionNorms,
  };
}

function expand({ values, u }: Triplets, b: ArrayLike<number>): Expansion {
  checkVector(b, "b", u.rows, u.field);
  const c = coordinates(u, b);
  const inside = new Float64Array(b.length);
  u.apply(c, inside);
  const rest = withArena((arena) => {
    const range = new VectorSpace(arena, b.length);
    return range.axpyNorm(range.from(b), -1, range.from(inside)); // ‖b − inside‖
  });
  return new Expansion(Float64Array.from(values), c, widthOf(u.field), rest, u.rows);
}

/** Projects, and hands `use` the result with the number that the projected matrix is to be multiplied by. */
function project<T>(
  name: string,
  input: MatrixLike,
  rhs: ArrayLike<number>,
  { steps, restarts = 0 }: Partial<ProjectionOptions>,
  use: (projection: Projection, space: VectorSpace, unit: number) => T,
): T {
  if (steps === undefined)
    throw new KrylovError("invalid-option", `${name} needs the option steps.`, { option: "steps" });
  const source = asOperator(input);
  checkVector(rhs, "b", source.rows, source.field);
  return withArena((arena) => {
    const needs = { name, requires: { adjoint: true }, supports: { complex: true } };
    const { A, exponent } = prepareOperator(arena, source, needs);
    const { domain: space, range } = A;
    const b = range.from(rhs);
    const projection = new Projection({ A, space, range, b, bNorm: range.norm(b) });
    while (projection.steps.size < steps + restarts && projection.canGrow)
      projection.steps.advance();
    if (projection.steps.failure)
      throw new KrylovError("non-finite", "A returned NaN or Infinity.", { argument: "A" });
    while (projection.steps.size > steps && projection.canGrow) projection.restart();
    projection.evaluate();
    return use(projection, space, 2 ** exponent);
  });
}

/**
 * The truncated SVD solution. It takes a dense SVD of A, so it is for up to a few thousand unknowns;
 * or it takes the triplets that `svds` found.
 *
 * @example
 * const { x, rank } = tsvdSolve(A, b, { noiseNorm: 1e-3 });
 */
export function tsvdSolve(
  A: MatrixLike | Triplets,
  b: ArrayLike<number>,
  options?: TruncationOptions,
): TsvdResult {
  const settings = resolveOptions("tsvdSolve", truncation(), options);
  const triplets = tripletsOf(A, "tsvdSolve");
  const expansion = expand(triplets, b);
  const result = truncate(expansion, settings, 0);
  const x = new Float64Array(widthOf(triplets.v.field) * triplets.v.rows);
  triplets.v.apply(expansion.solution(result.rank), x);
  return { x, ...result };
}

/**
 * The truncated SVD solution of the problem projected on a Krylov space. It needs only products, and
 * stores `steps` vectors of each length.
 *
 * @example
 * const { x } = projectedTsvd(A, b, { steps: 7, restarts: 4, rank: 7 });
 */
export function projectedTsvd(
  A: MatrixLike,
  b: ArrayLike<number>,
  options: ProjectedTsvdOptions,
): ProjectedTsvdResult {
  const margin = {
    type: "integer",
    min: 0,
    summary: "The smallest values that GCV leaves out",
  } as const;
  const settings = resolveOptions<ProjectedTsvdOptions>(
    "projectedTsvd",
    { ...truncation(), ...projecting, margin },
    options,
  );
  return project("projectedTsvd", A, b, settings, (projection, space, unit) => {
    const result = truncate(projection.expansion, settings, settings.margin ?? 3, unit);
    const x = space.create();
    projection.solution(projection.expansion.solution(result.rank), x);
    space.scale(x, 1 / unit, x);
    const normalResidualNorm = unit * projection.normalResidualNorm(result.rank);
    return { x: space.toArray(x), ...result, normalResidualNorm };
  });
}

/**
 * The generalized cross-validation function G(ν) = m·‖b − A·xᵥ‖²/(m − ν)² of the truncated SVD solutions,
 * for ν = 0, 1, …. Its minimum suggests a rank. With `steps` it is that of the projected problem, and
 * plunges falsely as ν nears `steps`.
 *
 * @example
 * const G = gcvCurve(A, b, { steps: 20 });
 */
export function gcvCurve(
  A: MatrixLike | Triplets,
  b: ArrayLike<number>,
  options?: Partial<ProjectionOptions>,
): Float64Array {
  const settings = resolveOptions("gcvCurve", projecting, options);
  if (settings.steps === undefined && !settings.restarts)
    return expand(tripletsOf(A, "gcvCurve"), b).gcv();
  return project("gcvCurve", A as MatrixLike, b, settings, ({ expansion }) => expansion.gcv());
}
