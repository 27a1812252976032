import { KrylovError } from "@krylov/core";
import type { SolveResult } from "@krylov/core";
import { checkVector } from "@krylov/core/kit";
import { eigenvaluesAt } from "@krylov/processes/kit";
import type { CgCoefficients } from "./cg-hooks.js";

/** The least and the greatest magnitude among the eigenvalues of the Lanczos matrix of a CG run. */
export function ritzExtremes({ alphas, betas }: CgCoefficients): [number, number] {
  const pivots = alphas.map((alpha) => 1 / Math.abs(alpha));
  const diagonal = pivots.map((pivot, i) => pivot + (i > 0 ? betas[i] * pivots[i - 1] : 0));
  const coupling = pivots.map((pivot, i) => Math.sqrt(Math.abs(betas[i + 1] ?? 0)) * pivot);
  const order = alphas.length;
  const [low, high] = eigenvaluesAt({ order, period: 1, diagonal, coupling }, [0, order - 1]);
  // The matrix is definite, so only rounding can bring an eigenvalue below this.
  return [Math.max(low, (Number.EPSILON / 16) * high), high];
}

/**
 * The condition number of M⁻¹A on its range, estimated from below by a run of {@link cg} with
 * `coefficients: true`. It takes no products. A run of no steps gives 1.
 *
 * @example
 * const kappa = cgConditionEstimate(cg(A, b, { coefficients: true }));
 */
export function cgConditionEstimate(run: SolveResult | CgCoefficients): number {
  const result = run as Partial<SolveResult> | undefined;
  if (result?.iterations === 0) return 1;
  const { alphas, betas } = (result?.details?.coefficients ?? run ?? {}) as Partial<CgCoefficients>;
  if (!alphas || !betas) {
    const message =
      "cgConditionEstimate needs the result of cg with the option coefficients: true.";
    throw new KrylovError("invalid-argument", message, { argument: "run" });
  }
  checkVector(alphas, "alphas", alphas.length);
  checkVector(betas, "betas", alphas.length);
  if (alphas.length === 0) return 1;
  const [low, high] = ritzExtremes({ alphas: Array.from(alphas), betas });
  return high / low;
}

/**
 * The decimal digits of the residual that a run with `history: true` gained in an average step.
 *
 * @example
 * const digits = convergenceRate(cg(A, b, { history: true }));
 */
export function convergenceRate(run: Pick<SolveResult, "history">): number {
  const history = run?.history;
  if (!history) {
    throw new KrylovError(
      "invalid-argument",
      "convergenceRate needs a result with history: true.",
      { argument: "run" },
    );
  }
  const steps = history.length - 1;
  return steps > 0 ? Math.log10(history[0] / history[steps]) / steps : 0;
}
