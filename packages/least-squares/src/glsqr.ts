import { complex, defineLeastSquares, KrylovError } from "@krylov/core";
import type {
  Iteration,
  LeastSquaresMethod,
  LeastSquaresOptions,
  MethodContext,
} from "@krylov/core";
import { checkVector, fromPlain } from "@krylov/core/internal";
import { givens, ROUNDING, TridiagonalizationRecurrence } from "@krylov/processes/internal";
import { resample } from "./ill-posed/resample.js";
import { plainLsqr } from "./lsqr.js";
import { inMetric } from "./shared/metric.js";

/** Options of {@link glsqr}. */
export interface GlsqrOptions {
  /**
   * v₁, a direction that resembles the solution; its length and sign do not matter. `"b"` is b, stretched
   * to the length of x. With a preconditioner v₁ is M⁻¹ times it. Without it the method is LSQR.
   */
  start?: ArrayLike<number> | "constant" | "b";
  /** @deprecated Use `start`. */
  initialVector?: ArrayLike<number> | "constant" | "b";
  /** `"local"` makes each new vector orthogonal to the last two a second time. */
  reorthogonalization: "none" | "local";
}

type Settings = GlsqrOptions & LeastSquaresOptions;

/**
 * A v₁ with a part in the null space of A draws that part into the basis, and R nears singularity
 * although no pivot need be small. Rounding moves x by about ε·cond(R)², so the steps end well below ε^(−½).
 */
const MOST_CONDITION = 1e6;

function firstVector(
  { space, range, b }: MethodContext,
  { start, initialVector, damp }: Settings,
): ArrayLike<number> {
  if (start === "constant")
    return new Float64Array(space.length).map((_, i) => Number(i % space.width === 0));
  const option = initialVector ? "initialVector" : "start";
  const place = { option };
  const given = space.communicator.agree(() => {
    if (start !== "b") {
      checkVector(start, option, space.share.count, space.field);
      return start;
    }
    const data = range.toArray(b).subarray(0, b.length - (damp ? space.length : 0));
    if (data.length === space.length) return data;
    if (space.share.count === space.dimension) return resample(data, space.dimension, space.width);
    throw new KrylovError("unsupported", `${option} "b" needs b and x to be split alike.`, place);
  });
  const v = space.from(given);
  const norm = space.norm(v);
  if (norm === 0) throw new KrylovError("invalid-option", `${option} may not be zero.`, place);
  space.scale(v, 1 / norm, v);
  const unit = space.toArray(v);
  space.release(v);
  return unit;
}

/** Algorithm 2 of the paper. The rotations are [c̄ s; s −c], with a real s. */
function* steps(
  { space, range, A, b, bNorm, x }: MethodContext,
  first: ArrayLike<number>,
  isLocal: boolean,
): Iteration {
  const process = new TridiagonalizationRecurrence(space, range, A, b, fromPlain(space, first));
  if (isLocal) process.reorthogonalizeLocally();
  let [d, dOlder] = [space.create(), space.create()];
  let [c, cOlder, s, sOlder, phi] = [complex.of(-1), complex.of(-1), 0, 0, bNorm];
  const { add, conj, mul, neg, sub } = complex;

  for (;;) {
    const column = process.step();
    if (!column) return undefined;
    const { alpha: diagonal, gamma: above, betaNext: below, gammaNext } = column;
    const gamma = sOlder * above;
    const turned = mul(cOlder, -above);
    const theta = add(mul(conj(c), turned), mul(diagonal, s));
    const rhoHat = sub(mul(turned, s), mul(c, diagonal));
    const rho = givens(complex.abs(rhoHat), below).r;
    if (!Number.isFinite(rho + gammaNext)) return { status: "non-finite" };
    // A is singular on the space so far. The driver goes on from the residual, as LSQR.
    if (rho <= ROUNDING * process.norm) return undefined;
    // This is ‖Aᴴr‖ of the iterate before; it can be had no sooner.
    const normalResidualNorm = phi * Math.hypot(rhoHat.re, rhoHat.im, complex.abs(c) * gammaNext);

    [cOlder, sOlder, c, s] = [c, s, mul(rhoHat, 1 / rho), below / rho];
    // dₖ = (q − θ·dₖ₋₁ − γ·dₖ₋₂)/ρ, written over dₖ₋₂
    space.combineThree(
      dOlder,
      -gamma / rho,
      dOlder,
      mul(neg(theta), 1 / rho),
      d,
      1 / rho,
      column.q,
    );
    [d, dOlder] = [dOlder, d];
    // ‖A·dₖ‖ = 1, so ‖dₖ‖·‖A‖ is a lower bound on the condition of R.
    if (space.norm(d) * process.norm > MOST_CONDITION) return undefined;
    space.axpy(x, mul(conj(c), phi), d); // x ← x + c̄·φ·dₖ
    phi *= s;
    yield { residualNorm: phi, normalResidualNorm };
    if (column.leftEnded) return undefined;
  }
}

function iterate(context: MethodContext, options: Settings): Iteration {
  // On a restart x holds what v₁ had to offer.
  if (options.start === undefined || context.restarts > 0) return plainLsqr(context);
  const first = firstVector(context, options);
  return inMetric(context, (inner) => steps(inner, first, options.reorthogonalization === "local"));
}

/**
 * Generalized LSQR: it minimizes ‖b − A·x‖ over 𝒦(AᴴA, v₁) + 𝒦(AᴴA, Aᴴb), for a v₁ of your choice. A step
 * takes a product with A and one with Aᴴ. Without full column rank, x is the shortest solution only if
 * v₁ lies in the range of Aᴴ.
 *
 * @example
 * const { x } = glsqr(A, b, { start: "constant", noiseNorm });
 */
export const glsqr: LeastSquaresMethod<GlsqrOptions> =
  /* @__PURE__ */ defineLeastSquares<GlsqrOptions>({
    name: "glsqr",
    summary: "LSQR with a chosen first direction",
    advice:
      "For an ill-posed problem whose solution has a known shape. A poor choice can double the steps.",
    reference: "Reichel and Ye (2008)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "7 vectors beside x and b",
    options: {
      start: {
        type: "vector",
        choices: ["constant", "b"],
        summary: "A direction that resembles the solution; Aᴴb unless stated",
      },
      initialVector: {
        type: "vector",
        choices: ["constant", "b"],
        aliasOf: "start",
        summary: "Deprecated: use start",
      },
      reorthogonalization: {
        type: "choice",
        choices: ["none", "local"],
        default: "local",
        summary: "Whether each vector is made orthogonal to the last two again",
      },
    },
    vectors: () => 7,
    iterate,
  });
