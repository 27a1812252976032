import { defineSvd, KrylovError } from "@krylov/core";
import type { SpectralContext, SpectralIteration, SvdMethod } from "@krylov/core";
import type { SearchOutcome } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { golubKahanSides } from "@krylov/processes/internal";
import { checkRestart, varyingKeep } from "./shared/options.js";
import { search } from "./shared/search/search.js";

/** The options of {@link irlba}. */
export interface IrlbaOptions {
  /** The steps in the basis, the paper's m; at least k + 3. The default is max(20, 3k + 2). */
  restart?: number;
  /** The vectors that a restart keeps beyond k and the converged ones. */
  adjust: number;
  /** What a restart keeps. The default is `"harmonic"` for the smallest values, else `"ritz"`. */
  augmentation?: "ritz" | "harmonic";
  /** `"one-sided"` becomes `"full"` by itself once the projected matrix is ill-conditioned. */
  reorthogonalization: "one-sided" | "full";
}

/** The restarts under the paper's rule. A run that needs more is usually stalled by it. */
const PATIENCE = 30;

export function iterateIrlba(
  context: SpectralContext,
  options: IrlbaOptions,
): SpectralIteration<SearchOutcome> {
  const { A, space, range, count, which, careful } = context;
  const { restart = Math.max(20, 3 * count + 2), adjust, augmentation } = options;
  checkRestart(context, restart);
  if (augmentation === "harmonic" && which !== "smallest") {
    const message = 'Harmonic restarts serve only which: "smallest".';
    throw new KrylovError("invalid-option", message, { option: "augmentation" });
  }
  return search({
    ...context,
    sides: golubKahanSides(A, space, range, "upper"),
    nonnegative: true,
    settings: { reorthogonalization: careful ? "full" : options.reorthogonalization },
    restarting: {
      capacity: () => restart,
      keep: (size, converged, restarts) =>
        restarts < PATIENCE
          ? Math.min(count + adjust + converged, size - 3)
          : varyingKeep(count, size, restarts),
      harmonic: which === "smallest" && augmentation !== "ritz",
    },
  });
}

/**
 * Singular triplets by augmented implicitly restarted Lanczos bidiagonalization. Its memory is fixed,
 * however many restarts it needs.
 *
 * @example
 * const { values } = irlba(A, 6, { which: "smallest", restart: 40 });
 */
export const irlba: SvdMethod<IrlbaOptions, DenseMatrix> = /* @__PURE__ */ defineSvd<
  IrlbaOptions,
  DenseMatrix
>({
  name: "irlba",
  summary: "Lanczos bidiagonalization, restarted with Ritz or harmonic Ritz vectors",
  advice: "For little memory, and for the smallest values of a large matrix.",
  reference: "Baglama and Reichel (2005)",
  supports: { complex: true, distributed: true },
  storage: "About restart + 2k vectors of each length",
  options: {
    restart: {
      type: "integer",
      min: 4,
      max: Infinity,
      summary: "The steps in the basis; max(20, 3k + 2) unless stated",
    },
    adjust: { type: "integer", min: 0, default: 3, summary: "Extra vectors that a restart keeps" },
    augmentation: {
      type: "choice",
      choices: ["ritz", "harmonic"],
      summary: "What a restart keeps; harmonic vectors for the smallest values unless stated",
    },
    reorthogonalization: {
      type: "choice",
      choices: ["one-sided", "full"],
      default: "one-sided",
      summary: "Keep only the shorter basis orthogonal, or both",
    },
  },
  matrix: DenseMatrix.adopt,
  iterate: iterateIrlba,
});
