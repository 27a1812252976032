import { defineLeastSquares } from "@krylov/core";
import type {
  Iteration,
  LeastSquaresMethod,
  MethodContext,
  OptionSpecs,
  Vector,
} from "@krylov/core";
import { plainPart } from "@krylov/core/internal";
import { inMetric } from "./shared/metric.js";
import { slidingWindow } from "./shared/window.js";

/** Options of {@link cgls}. */
export interface CglsOptions {
  /** `"full"` stores the vectors Aᴴr and keeps them orthogonal. */
  reorthogonalization: "none" | "full";
}

export const cglsOptions: OptionSpecs<CglsOptions> = {
  reorthogonalization: {
    type: "choice",
    choices: ["none", "full"],
    default: "none",
    summary: "Whether the vectors Aᴴr are stored and kept orthogonal",
  },
};

/** Gets each direction p, with q = A·p and ‖q‖². */
export type DirectionListener = (p: Vector, q: Vector, curvature: number) => void;

function* steps(
  { space, range, A, M, b: r, x }: MethodContext,
  refine?: (s: Vector, norm: number) => number,
  onDirection?: DirectionListener,
): Iteration {
  const s = space.create();
  const z = M ? space.create() : s;
  const q = range.create();
  let sNorm = 0;
  const gradient = (): number => {
    sNorm = A.adjoint.applyNorm(r, s); // s = Aᴴr
    if (refine) sNorm = refine(s, sNorm);
    return M ? M.applyDot(s, z) : sNorm * sNorm; // z = M⁻¹s, ρ = sᴴz
  };
  let rho = gradient();
  const p = space.from(z);

  while (sNorm !== 0) {
    if (!Number.isFinite(rho)) return { status: "non-finite" };
    if (rho <= 0) return M && { status: "indefinite-preconditioner" };
    const curvature = A.applyAdd(p, q, 1, 0, undefined, q); // q = A·p, and ‖q‖²
    if (!Number.isFinite(curvature)) return { status: "non-finite" };
    if (curvature === 0) return undefined;
    onDirection?.(plainPart(space, p), q, curvature);
    const gamma = rho / curvature;
    const residualNorm = range.axpyNorm(r, -gamma, q); // r ← r − γ·q
    const rhoNext = gradient();
    space.advance(x, gamma, p, rhoNext / rho, z); // x ← x + γ·p, then p ← z + (ρ₊/ρ)·p
    yield { residualNorm, normalResidualNorm: sNorm, decrement: gamma * rho };
    rho = rhoNext;
  }
  return undefined;
}

/** The recurrence of {@link cgls}, which `mcgls` listens to. */
export function cglsSteps(
  context: MethodContext,
  options: CglsOptions,
  onDirection?: DirectionListener,
): Iteration {
  if (options.reorthogonalization === "none") return steps(context, undefined, onDirection);
  return inMetric(context, (inner) =>
    steps(inner, slidingWindow(inner.space, Infinity), onDirection),
  );
}

/**
 * CGLS, also called CGNR: conjugate gradients on AᴴA·x = Aᴴb, without forming AᴴA. In exact arithmetic
 * its iterates are those of {@link lsqr}.
 *
 * @example
 * const { x } = cgls(A, b, { preconditioner: incompleteQr(A) });
 */
export const cgls: LeastSquaresMethod<CglsOptions> =
  /* @__PURE__ */ defineLeastSquares<CglsOptions>({
    name: "cgls",
    summary: "Conjugate gradients on the normal equations",
    advice: "Like lsqr, with the residual at hand; lsqr needs a few steps less on a hard problem.",
    reference: "Hestenes and Stiefel (1952); Saad (1988); Papež and Tichý (2023)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage: "3 vectors beside x and b; 4 with a preconditioner",
    options: cglsOptions,
    vectors: ({ reorthogonalization }, preconditioned) =>
      reorthogonalization === "full" ? Infinity : preconditioned ? 4 : 3,
    errorNorm: "range",
    iterate: (context, options) => cglsSteps(context, options),
  });
