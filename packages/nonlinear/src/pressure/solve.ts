import { resolveOptions } from "@krylov/core";
import type { MonitorOptions, OptionSpecs, Run, SolveResult } from "@krylov/core";
import { runAsync, runMethod, runToEnd, solverOptions } from "@krylov/core/internal";
import { fastPoisson } from "@krylov/preconditioners";
import { cg, cgConditionEstimate } from "@krylov/symmetric";
import { cellsOf } from "./grid.js";
import type { GridValues } from "./grid.js";
import { pressureOperator } from "./operator.js";
import { boundaryOptions, pressureRhs } from "./rhs.js";
import type { PressureBoundary } from "./rhs.js";

/** The options of {@link solvePressure}. */
export interface PressureOptions extends PressureBoundary, MonitorOptions {
  /** Converged means ‖b − A·x‖₂ ≤ max(rtol·‖b‖₂, atol), for b without its mean. The default is 1e-8. */
  rtol?: number;
  /** See `rtol`. The default is 0. */
  atol?: number;
  /** The start, such as the pressure of the last time step. */
  x0?: ArrayLike<number>;
  /** Scale the Laplacian to the diagonal of A. It saves steps for a smooth density, and costs many where it jumps. */
  scaling?: boolean;
}

/** The result of {@link solvePressure}. `x` is the pressure, with mean zero. */
export interface PressureResult extends SolveResult {
  /** The mean that was taken from b to make the problem solvable. It is zero if source and boundary flow balance. */
  readonly removedMean: number;
  /** The 2-norm of that part of b. */
  readonly removedNorm: number;
  /** The condition number of the preconditioned operator on its range, estimated from below. */
  readonly conditionEstimate: number;
}

function specs(): OptionSpecs<PressureOptions> {
  const { rtol, atol, x0, maxIterations, onIteration, history, signal } = solverOptions;
  const scaling = {
    type: "boolean",
    default: false,
    summary: "Scale the Laplacian to the diagonal of A",
  } as const;
  return {
    ...boundaryOptions(),
    scaling,
    rtol,
    atol,
    x0,
    maxIterations,
    onIteration,
    history,
    signal,
  };
}

/** Takes the mean from b, in place, and returns it. */
function removeMean(b: Float64Array): number {
  let mean = 0;
  // Twice, because the first pass leaves the rounding of a large mean behind.
  for (let pass = 0; pass < 2; pass++) {
    const part = b.reduce((sum, entry) => sum + entry / b.length, 0);
    for (let k = 0; k < b.length; k++) b[k] -= part;
    mean += part;
  }
  // What is left of a constant is rounding, which no pressure should answer.
  const largest = b.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  if (largest <= 2 * Number.EPSILON * Math.abs(mean)) b.fill(0);
  return mean;
}

function* run(
  density: GridValues,
  source: GridValues,
  options: PressureOptions,
): Run<PressureResult> {
  const { grid, spacing, boundary, scaling, ...linear } = resolveOptions(
    "solvePressure",
    specs(),
    options,
  );
  const A = pressureOperator(density, { grid, spacing });
  const b = pressureRhs(source, { grid, spacing, boundary });
  const removedMean = removeMean(b);
  // Scaling M in the place of A gives the paper's iterates, and keeps the test on the true residual.
  const weights = cellsOf({ grid, spacing }).spacing.map((step) => 1 / (step * step));
  const preconditioner = fastPoisson(A, { grid, weights, boundary: "neumann", scaling });
  const result = yield* runMethod(cg, A, b, {
    ...linear,
    preconditioner,
    nullSpace: "constant",
    coefficients: true,
  });
  const { details, ...rest } = result;
  return {
    ...rest,
    removedMean,
    removedNorm: Math.abs(removedMean) * Math.sqrt(b.length),
    conditionEstimate: cgConditionEstimate(result),
  };
}

/**
 * Solves ∇·(∇P/ρ) = source in a box with Neumann data, by conjugate gradients with a fast Poisson
 * solver as preconditioner: Lewis and Rehm (1980). The steps depend on the contrast of the density, and
 * hardly on the grid. A right-hand side that no pressure can meet loses its mean, which is reported.
 *
 * @example
 * const { x } = solvePressure((x, y) => Math.exp(-y), (x, y) => x - y, { grid: [64, 64] });
 */
export function solvePressure(
  density: GridValues,
  source: GridValues,
  options: PressureOptions,
): PressureResult {
  return runToEnd(run(density, source, options));
}

/** {@link solvePressure} that gives the event loop its turn. An aborted `signal` ends it as `"stopped"`. */
export function solvePressureAsync(
  density: GridValues,
  source: GridValues,
  options: PressureOptions,
): Promise<PressureResult> {
  return runAsync(run(density, source, options), options?.signal);
}
