import { Arena, defineLeastSquares, KrylovError } from "@krylov/core";
import type { Iteration, LeastSquaresMethod, MethodContext } from "@krylov/core";
import type { Columns } from "@krylov/dense/internal";
import { startGolubKahan } from "@krylov/processes/internal";
import type { BidiagonalSteps } from "@krylov/processes/internal";
import { deflate } from "./shared/deflation.js";
import { lsqrSteps, startLsqr } from "./shared/lsqr-recurrence.js";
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

function* restarted(context: MethodContext, options: LsqrOptions): Iteration {
  const { A, b, x } = context;
  const start = context.space.from(x);
  const rhs = context.range.from(b);
  for (let { bNorm } = context; ;) {
    const arena = new Arena(context.space.arena.backend);
    try {
      const [space, range] = [context.space.within(arena), context.range.within(arena)];
      const cycle = { ...context, space, range, bNorm };
      const process = bidiagonalize(cycle, options);
      const ending = yield* lsqrSteps(cycle, process, startLsqr(space, process), options.restart);
      if (ending || !(process.alpha > 0)) return ending;
    } finally {
      arena.dispose();
    }
    context.space.combine(start, 1, x, -1, start);
    bNorm = A.applyNorm(start, rhs, -1, 1, rhs);
    context.space.copy(start, x);
    context.range.copy(b, rhs);
  }
}

function run(context: MethodContext, options: LsqrOptions): Iteration {
  const cycles = (inner: MethodContext): Iteration =>
    options.restart ? restarted(inner, options) : lsqrSteps(inner, bidiagonalize(inner, options));
  return strategyOf(options) === "none" ? cycles(context) : inMetric(context, cycles);
}

/** The fit within the given vectors goes before the first step. The steps then correct it. */
function* deflated(context: MethodContext, options: LsqrOptions, vectors: Columns): Iteration {
  const { space, x: fit } = context;
  const bNorm = deflate(context, vectors);
  const x = space.create();
  const steps = run({ ...context, bNorm, x }, options);
  let gained = Math.max(context.bNorm ** 2 - bNorm ** 2, 0);
  try {
    for (;;) {
      const next = steps.next();
      if (next.done) {
        space.axpy(fit, 1, x);
        return next.value;
      }
      const { solution, decrement = 0 } = next.value;
      yield {
        ...next.value,
        decrement: decrement + gained,
        solution(out) {
          solution?.(out);
          space.combine(out, 1, fit, 1, solution ? out : x);
        },
      };
      gained = 0;
    }
  } finally {
    steps.return(undefined);
  }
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
      restart: { type: "integer", min: 1, summary: "Start again after this many steps" },
      deflate: { type: "object", summary: "Right singular vectors to fit before the first step" },
    },
    vectors: (options, preconditioned) =>
      strategyOf(options) !== "none" || options.restart || options.deflate
        ? Infinity
        : preconditioned
          ? 3
          : 2,
    errorNorm: "range",
    damping: "own",
    needsStacking: ({ restart, deflate }) => Boolean(restart || deflate),
    iterate: (context, options) =>
      options.deflate ? deflated(context, options, options.deflate) : run(context, options),
  });
