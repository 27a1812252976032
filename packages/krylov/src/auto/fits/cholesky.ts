// (AᴴA + λ²I)⁺ or (AAᴴ + λ²I)⁻¹ from Cholesky's factors of the scaled normal matrix.
import { KrylovError } from "@krylov/core";
import type { Arena, Vector } from "@krylov/core";
import type { FitSizes, Work } from "@krylov/core/internal";
import { NOT_SHORTEST } from "./fit.js";
import type { Fit, Inverse } from "./fit.js";
import type { Factored, NormalMatrix } from "./normal-matrix.js";
import { hermitianOperator, ScaledNormal } from "./scaled-normal.js";

/** Above this least eigenvalue of a scaled normal matrix, each step gains five digits. */
const WELL_POSED = 1e-10;
/** Above this one it has full rank, and a step still gains two. */
const REGULAR = 1e-12;
/** The usual shift of a dependent column. */
const NULL_SHIFT = 1e-8;
/** A unit vector whose image is this short is a null vector. */
const NULL_IMAGE = 1e-12;

/** S = (N + Σ)⁻¹, for a diagonal Σ that may be chosen again. */
class Shifted {
  /** An estimate of the least eigenvalue of N + Σ. It is 0 if a pivot was lost in rounding. */
  least = 0;
  private factors?: Factored;
  /** Σ in the dependent columns, if there are any, and room for the product with it. */
  private filter?: { shifts: Vector; work: Vector };
  private readonly N: ScaledNormal;
  private readonly normal: NormalMatrix;

  constructor(N: ScaledNormal, normal: NormalMatrix) {
    this.N = N;
    this.normal = normal;
  }

  /** Factors with this shift, and with more in the dependent columns. False if there are no factors. */
  *factor(shift: number, dependent?: Float64Array): Work<boolean> {
    const { space, factors: F, damp } = this.N;
    this.factors?.release();
    [this.factors, this.least] = [undefined, 0];
    this.filter = dependent && { shifts: space.from(dependent), work: space.create() };
    try {
      const diagonal = F.map((f, k) => (f === 0 ? 1 : (damp * f) ** 2 + (dependent?.[k] || shift)));
      this.factors = yield* this.normal.factor(space.arena, F, diagonal);
    } catch (error) {
      if (error instanceof KrylovError && error.code === "bad-pivot") return false;
      throw error;
    }
    if (this.factors.isSingular) return true;
    const z = this.N.random();
    let growth = space.norm(z);
    for (let step = 0; step < 2; step++) {
      space.scale(z, 1 / growth, z);
      this.factors.solve(z);
      growth = space.norm(z);
    }
    space.release(z);
    this.least = 1 / growth;
    return true;
  }

  /** Takes from a random vector what true products show of it. It returns what is left, if that is a null vector. */
  *nullVector(sizes: FitSizes): Work<Vector | undefined> {
    const { N } = this;
    const [z, excess] = [N.random(), N.space.create()];
    for (let step = 0, last = Infinity; step < 10; step++) {
      const image = N.apply(z, excess) / N.space.norm(z);
      if (image <= NULL_IMAGE && !N.isHiddenBy(sizes)) return z;
      if (!(image < last / 2)) break;
      last = image;
      this.factors?.solve(excess);
      N.space.axpy(z, -1, excess); // z ← z − S·N·z
      yield { phase: "testing the rank", share: step / 10 };
    }
    return undefined;
  }

  /**
   * Applies S in the driver's units. Rounding leaves a share ε/Σ of the result in the null space, and
   * (I − S·Σ)·S·(I − Σ·S) only the cube of that.
   */
  readonly solve = (g: Vector, out: Vector): void => {
    const { N, factors, filter } = this;
    N.scale(out, g);
    if (filter) {
      N.space.copy(filter.work, out);
      factors?.solve(filter.work);
      N.scale(filter.work, filter.work, filter.shifts);
      N.space.axpy(out, -1, filter.work);
    }
    factors?.solve(out);
    if (filter) {
      N.scale(filter.work, out, filter.shifts);
      factors?.solve(filter.work);
      N.space.axpy(out, -1, filter.work);
    }
    N.scale(out, out);
  };
}

const ILL_CONDITIONED =
  "x may be inaccurate: A is too ill-conditioned for its normal matrix, and too large for QR. Centre or drop nearly dependent columns, give very heavy rows to constrainedLeastSquares, or give damp.";

const tooSingular = (): KrylovError =>
  new KrylovError("bad-pivot", "The normal matrix is too close to singular.");

/**
 * The shift of the median dependent column. Larger ones cost steps. But that of the longest should stay
 * well above rounding, and that of the shortest must not hide it from the test.
 */
function medianShift(evening: Float64Array): number {
  const ofLongest = evening.reduce((least, factor) => Math.min(least, factor || 1), 1) ** 2;
  const ofShortest = evening.reduce((most, factor) => Math.max(most, factor), 1) ** 2;
  return Math.min(Math.max(NULL_SHIFT, 1e-11 / ofLongest), 100 * NULL_SHIFT, 1e-2 / ofShortest);
}

/**
 * Factors a matrix that is singular or nearly so, and returns what the result must warn of.
 * Among the best fits lsqr finds that with the least xᴴΣx, so dependent columns need shifts that are equal
 * in the caller's units.
 */
function* factorSingular(
  S: Shifted,
  N: ScaledNormal,
  sizes: FitSizes,
  hasQr: boolean,
): Work<string | undefined> {
  // Pivots keep errors of about ε·√n.
  const tiny = Number.EPSILON * (100 + 25 * Math.sqrt(N.space.dimension));
  const z = yield* S.nullVector(sizes);
  const evening = z && N.evening(z, 1e-8);
  const median = evening ? medianShift(evening) : 0;
  const shifts = evening?.map((factor) => median * factor ** 2);
  if (shifts && median > REGULAR) {
    yield* S.factor(tiny, shifts);
    if (S.least > REGULAR) return undefined;
  }
  if (hasQr) throw tooSingular();
  const even = shifts?.map((shift) => shift && NULL_SHIFT);
  yield* S.factor(tiny, even);
  if (S.least === 0) yield* S.factor(WELL_POSED, even);
  return z ? NOT_SHORTEST : ILL_CONDITIONED;
}

/** @param hasQr Whether QR can follow. Then it throws `"bad-pivot"` rather than give less than QR would. */
export function* choleskyInverse(
  arena: Arena,
  fit: Fit,
  ofRows: boolean,
  hasQr: boolean,
): Work<Inverse> {
  const { system, damp, isDense } = fit;
  const normal = fit.normalMatrix(ofRows);
  const N = new ScaledNormal(
    arena,
    ofRows ? system.A.adjoint : system.A,
    yield* normal.lengths(),
    damp,
  );
  const filled = N.factors.reduce((count, f) => count + Number(f > 0), 0) / N.space.width;
  const S = new Shifted(N, normal);

  const mustBeRegular = ofRows || (isDense && hasQr);
  const isFactored = yield* S.factor(0);
  const isRegular = S.least > (mustBeRegular ? WELL_POSED : REGULAR);
  if (mustBeRegular && (!isRegular || (ofRows && filled < N.space.dimension))) throw tooSingular();
  if (!isFactored) yield* S.factor(WELL_POSED);
  const caveat = isRegular ? undefined : yield* factorSingular(S, N, fit.sizes, hasQr);
  if (!(S.least > 0)) throw tooSingular();
  return {
    M: hermitianOperator(N.space, S.solve),
    normal: { solve: ofRows ? undefined : S.solve, condition: Math.sqrt(1 / S.least) },
    rank: isRegular && damp === 0 ? filled : undefined,
    caveat,
  };
}
