import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import {
  EVERYWHERE,
  heuristicOptions,
  restartOption,
  sideStorage,
  windowOption,
} from "./shared/options.js";
import type { HeuristicOptions } from "./shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "./shared/preconditioning.js";
import type { SideOptions } from "./shared/preconditioning.js";
import { directForm, incompleteArnoldi } from "./shared/banded/direct-form.js";

/** The options of {@link diom}. */
export interface DiomOptions extends SideOptions, HeuristicOptions {
  /** The k of DIOM(k): how many of the latest vectors a new one is made orthogonal to. The default is 20. */
  window: number;
  /** All three give the same iterates. `"lu"` saves a vector and can meet a zero pivot. */
  factorization: "pivoted" | "lu" | "qr";
  /** With `"semiconjugate"` a new vector is orthogonal to the A·vᵢ of the window. */
  basis: "orthogonal" | "semiconjugate";
  /** The steps in a cycle. There are no restarts unless this is stated. */
  restart: number;
}

function vectors(options: DiomOptions, preconditioned: boolean): number {
  const { window, basis, factorization } = options;
  const own = (basis === "semiconjugate" ? 3 : 2) * window + Number(factorization !== "lu");
  return own + sideVectors(options, preconditioned, 1);
}

/**
 * The direct incomplete orthogonalization method, for a square A that is nearly Hermitian or nearly
 * definite. Each step takes one product and makes the residual orthogonal to the last `window`
 * residuals. Their norms may rise on the way.
 *
 * @example
 * const { x } = diom(A, b, { window: 4, preconditioner: ilu(A) });
 */
export const diom: Solver<DiomOptions> = /* @__PURE__ */ defineSolver<DiomOptions>({
  name: "diom",
  summary: "Direct incomplete orthogonalization method",
  advice:
    "Fixed memory without restarts, for nearly symmetric matrices, indefinite ones too. A narrow window can diverge: widen it, or use gmres.",
  reference: "Saad (1984), Algorithms 3 and 4",
  supports: EVERYWHERE,
  storage: `2·window + 1 ${sideStorage(1)}. "lu" takes 1 fewer, and the semiconjugate basis window more`,
  vectors,
  options: {
    window: windowOption(20, 2),
    factorization: {
      type: "choice",
      choices: ["pivoted", "lu", "qr"],
      default: "pivoted",
      summary: "How the banded Hessenberg matrix is factored",
    },
    basis: {
      type: "choice",
      choices: ["orthogonal", "semiconjugate"],
      default: "orthogonal",
      summary: "Whether a new vector is orthogonal to the window's vectors, or to A times them",
    },
    restart: restartOption(Infinity),
    ...heuristicOptions,
    ...sideOptions,
  },
  iterate: onEitherSide((context, options) =>
    directForm(context, incompleteArnoldi(context, options), { ...options, isGalerkin: true }),
  ),
});
