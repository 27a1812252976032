import { KrylovError, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";

/** What is known of A = H + S, with H Hermitian and positive definite and S skew-Hermitian. */
export interface GcrBoundData {
  /** The smallest eigenvalue of H. */
  lambdaMin: number;
  /** The largest eigenvalue of H. It needs `skewRadius`. */
  lambdaMax?: number;
  /** The spectral radius of S. It needs `lambdaMax`. */
  skewRadius?: number;
  /** ‖A‖₂ */
  norm?: number;
  /** False for a run that keeps at least one direction and never restarts. */
  restarted?: boolean;
}

const specs: OptionSpecs<GcrBoundData> = {
  lambdaMin: { type: "number", above: 0, summary: "The smallest eigenvalue of the Hermitian part" },
  lambdaMax: { type: "number", above: 0, summary: "The largest eigenvalue of the Hermitian part" },
  skewRadius: { type: "number", min: 0, summary: "The spectral radius of the skew-Hermitian part" },
  norm: { type: "number", above: 0, summary: "The 2-norm of A" },
  restarted: {
    type: "boolean",
    default: true,
    summary: "Whether the run may drop all its directions",
  },
};

function demand(holds: boolean, argument: string, what: string): asserts holds {
  if (!holds)
    throw new KrylovError("invalid-argument", `${argument} must be ${what}.`, { argument });
}

/**
 * A bound on ‖r‖/‖r₀‖ after some steps of `gcr`, `orthomin`, `minimalResidual`, `axelsson` or `gmres`:
 * the best of Eisenstat, Elman and Schultz's that the data allow. Each step gains the factors
 * √(1 − λmin²/‖A‖²) and √(1 − λmin²/(λmin·λmax + ρ²)). If H is a multiple of I and `restarted` is false,
 * Chebyshev polynomials on the imaginary axis give a much smaller one.
 *
 * @example
 * gcrResidualBound({ lambdaMin: 1, lambdaMax: 1, skewRadius: 2, restarted: false }, 40); // 8.7e-9
 */
export function gcrResidualBound(data: GcrBoundData, steps: number): number {
  const { lambdaMin, lambdaMax, skewRadius, norm, restarted } = resolveOptions(
    "gcrResidualBound",
    specs,
    data,
  );
  demand(Number.isInteger(steps) && steps >= 0, "steps", "a whole number ≥ 0");
  demand(lambdaMin !== undefined, "lambdaMin", "given");
  demand(
    Math.min(lambdaMax ?? Infinity, norm ?? Infinity) >= lambdaMin,
    "lambdaMin",
    "at most lambdaMax and norm",
  );
  const hasParts = lambdaMax !== undefined && skewRadius !== undefined;
  demand(hasParts || norm !== undefined, "norm", "given, or else both lambdaMax and skewRadius");

  const bounds = norm === undefined ? [] : [(1 - (lambdaMin / norm) ** 2) ** (steps / 2)];
  if (hasParts) {
    const rho = skewRadius / lambdaMin;
    bounds.push((1 - 1 / (lambdaMax / lambdaMin + rho * rho)) ** (steps / 2));
    const even = steps - (steps % 2);
    const eta = (1 + Math.hypot(1, rho)) / rho;
    if (lambdaMax === lambdaMin && !restarted) bounds.push(2 / (eta ** even + eta ** -even));
  }
  return Math.min(...bounds);
}
