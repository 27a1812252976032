import { defineLeastSquares, KrylovError } from "@krylov/core";
import type {
  Iteration,
  LeastSquaresMethod,
  MethodContext,
  Step,
  Vector,
  VectorSpace,
} from "@krylov/core";
import type { Columns } from "@krylov/dense/internal";
import { givens, ROUNDING, startGolubKahan } from "@krylov/processes/kit";
import type { BidiagonalSteps } from "@krylov/processes/kit";
import { inCycles } from "./shared/cycles.js";
import type { Cycle } from "./shared/cycles.js";
import { afterDeflation } from "./shared/deflation.js";
import { inMetric } from "./shared/metric.js";
import { StoredSteps } from "./shared/stored-steps.js";
import { slidingWindow } from "./shared/window.js";

/** Options of {@link lsqr}. */
export interface LsqrOptions {
  /** `"one-sided"` keeps V orthogonal, `"full"` U too. The default is `"one-sided"` with a `window`, else `"none"`. */
  reorthogonalization?: "none" | "one-sided" | "partial" | "full";
  /** Reorthogonalize against only this many recent vectors. */
  window?: number;
  /** Start again from the residual after this many steps. */
  restart?: number;
  /** Right singular vectors of the smallest singular values, such as `v` of `svds`. They may be inexact. */
  deflate?: Columns;
}

/** The QR factorization of LSQR's bidiagonal matrix, as far as the next step needs it. */
export interface LsqrState {
  rhoBar: number;
  /** ± the norm of the residual, without the part that damping adds. */
  phiBar: number;
  /** The search direction, times the process's `vScale`. */
  readonly w: Vector;
}

/** The state before the first step. */
export function startLsqr(space: VectorSpace, process: BidiagonalSteps): LsqrState {
  // If Aᴴb = 0 there is no v₁, and no step will be taken.
  const w = process.alpha > 0 ? space.from(process.v) : space.create();
  return { rhoBar: process.alpha, phiBar: process.beta, w };
}

/**
 * Up to `count` steps of Paige and Saunders's Algorithm LSQR (1982, §4), on any bidiagonalization. Beside the two
 * products, a step makes one pass over x and w.
 */
export function* lsqrSteps(
  { space, x, damp }: { space: VectorSpace; x: Vector; damp: number },
  process: BidiagonalSteps,
  state: LsqrState = startLsqr(space, process),
  count: number = Infinity,
): Iteration {
  let dampedSquares = 0;
  let largest = 0;
  for (let k = 0; k < count && process.alpha > 0; k++) {
    const wScale = process.vScale;
    process.advance(); // β·u ← A·v − α·u, then α·v ← Aᴴu − β·v
    const { alpha, beta, failure } = process;
    if (failure) return failure;

    let { rhoBar, phiBar } = state;
    if (damp !== 0) {
      // A first rotation takes λ out of the row below B.
      const merged = givens(rhoBar, damp);
      dampedSquares += (merged.s * phiBar) ** 2;
      phiBar *= merged.c;
      rhoBar = merged.r;
    }
    const { c, s, r: rho } = givens(rhoBar, beta); // It takes (ρ̄, β) to (ρ, 0).
    // A pivot that is only rounding means that A is singular on the space so far.
    if (rho <= ROUNDING * largest) return undefined;
    if (rho > largest) largest = rho;
    const theta = s * alpha;
    const phi = c * phiBar;
    state.rhoBar = -c * alpha;
    state.phiBar = phiBar *= s;

    // v and w are not normalized in memory, so their scales enter the coefficients.
    const turn = (-theta / rho) * (process.vScale / wScale);
    // x ← x + (φ/ρ)·w, then w ← v − (θ/ρ)·w
    space.advance(x, phi / (rho * wScale), state.w, turn, process.v);
    yield {
      residualNorm: Math.sqrt(phiBar * phiBar + dampedSquares),
      // ‖Aᴴr‖ = |φ̄·c|·α
      normalResidualNorm: Math.abs(phiBar * c) * process.plainAlpha,
      decrement: phi * phi,
    } satisfies Step;
  }
  return process.failure;
}

/** LSQR without options, for the methods that go on as LSQR. */
export function plainLsqr(context: MethodContext): Iteration {
  return lsqrSteps(context, startGolubKahan(context, { right: { inverse: context.M } }));
}

function strategyOf({ reorthogonalization, window }: LsqrOptions): string {
  const strategy = reorthogonalization ?? (window ? "one-sided" : "none");
  if (!window || strategy === "one-sided" || strategy === "full") return strategy;
  const message = `A window needs the reorthogonalization "one-sided" or "full", not "${strategy}".`;
  throw new KrylovError("invalid-option", message, { option: "window" });
}

function bidiagonalize(context: MethodContext, options: LsqrOptions): BidiagonalSteps {
  const { space, range, M } = context;
  const { window = Infinity } = options;
  const strategy = strategyOf(options);
  if (strategy === "partial") return new StoredSteps(context, { reorthogonalization: "partial" });
  return startGolubKahan(context, {
    left: { refine: strategy === "full" ? slidingWindow(range, window) : undefined },
    right: { inverse: M, refine: strategy === "none" ? undefined : slidingWindow(space, window) },
  });
}

function run(context: MethodContext, options: LsqrOptions): Iteration {
  const { restart = Infinity } = options;
  const start = (cycle: MethodContext): Cycle => {
    const process = bidiagonalize(cycle, options);
    return { process, steps: lsqrSteps(cycle, process, startLsqr(cycle.space, process), restart) };
  };
  const iterate = (inner: MethodContext): Iteration =>
    restart < Infinity ? inCycles(inner, start) : start(inner).steps;
  return strategyOf(options) === "none" ? iterate(context) : inMetric(context, iterate);
}

/**
 * LSQR: conjugate gradients on the normal equations, through a bidiagonalization, for A of any shape
 * and rank. A step takes a product with A and one with Aᴴ, and minimizes ‖b − A·x‖. From x = 0 and
 * without a preconditioner it finds the shortest solution.
 *
 * @example
 * const { x, errorEstimate } = lsqr(A, b, { errorTolerance: 1e-8 });
 */
export const lsqr: LeastSquaresMethod<LsqrOptions> =
  /* @__PURE__ */ defineLeastSquares<LsqrOptions>({
    name: "lsqr",
    summary: "Least squares by Golub-Kahan bidiagonalization",
    advice: "The first choice for a fit, and for a wide system that may have no solution.",
    reference: "Paige and Saunders (1982); Papež and Tichý (2023); Larsen (1998)",
    supports: { complex: true, preconditioner: true, distributed: true },
    storage:
      "2 vectors beside x and b; 3 with a preconditioner; reorthogonalization stores its basis",
    options: {
      reorthogonalization: {
        type: "choice",
        choices: ["none", "one-sided", "partial", "full"],
        summary:
          "How the bases are kept orthogonal; none, or one-sided with a window, unless stated",
      },
      window: {
        type: "integer",
        min: 1,
        summary: "Reorthogonalize against this many recent vectors",
      },
      restart: {
        type: "integer",
        min: 1,
        max: Infinity,
        summary: "Start again after this many steps",
      },
      deflate: { type: "object", summary: "Right singular vectors to fit before the first step" },
    },
    vectors: (options, preconditioned) =>
      strategyOf(options) !== "none" || Number.isFinite(options.restart) || options.deflate
        ? Infinity
        : preconditioned
          ? 3
          : 2,
    errorNorm: "range",
    damping: "own",
    needsStacking: ({ restart, deflate }) => Number.isFinite(restart) || Boolean(deflate),
    iterate: (context, options) =>
      options.deflate
        ? afterDeflation(context, options.deflate, (rest) => run(rest, options))
        : run(context, options),
  });
