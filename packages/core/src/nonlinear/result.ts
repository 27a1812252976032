import type { Status } from "../driver/run.js";
import type { Ending } from "../linear/step.js";

/** The result of minimizing a function, or of solving g(x) = 0. */
export interface MinimizeResult {
  /** The answer, or else the last usable iterate. It is always finite. */
  readonly x: Float64Array;
  /** f(x), or NaN if the problem gives no value. */
  readonly value: number;
  /** ‖g(x)‖, from the caller's own function at the x that is returned. */
  readonly gradientNorm: number;
  readonly converged: boolean;
  readonly status: Status;
  /** What happened and, if it did not converge, what to try. */
  readonly message: string;
  readonly iterations: number;
  /** Calls of the function, those for checking included. */
  readonly evaluations: number;
  readonly method: string;
  /** The gradient norm at the start and after each step, if asked for. */
  readonly history?: number[];
  /** Figures that only this method has. */
  readonly details?: Readonly<Record<string, unknown>>;
}

const EXPLANATIONS: Partial<Record<Status, string>> = {
  "max-iterations":
    "The limit of steps was reached. Raise maxIterations or use a preconditioner, and test the gradient with checkGradient.",
  stagnation:
    "No step makes progress. Test the gradient with checkGradient; if it is right, the tolerance " +
    "is below what rounding allows: loosen rtol, or set atol.",
  "indefinite-matrix":
    "The Jacobian is not positive definite here. Start nearer the solution, or use nonlinearCg.",
  "indefinite-preconditioner": "The preconditioner is not positive definite.",
  "non-finite":
    "NaN or Infinity appeared. Check what the function, its Jacobian and the preconditioner return.",
  stopped: "The caller stopped the run.",
};

/** The `message` of a result. `ending` is absent if it converged. */
export function describe(
  method: string,
  iterations: number,
  gradientNorm: number,
  ending: Ending | undefined,
): string {
  const steps = `${iterations} ${iterations === 1 ? "step" : "steps"}`;
  const figures = `${steps} (gradient norm ${gradientNorm.toExponential(2)})`;
  if (!ending) return `${method} converged in ${figures}.`;
  const reason = ending.message ?? EXPLANATIONS[ending.status] ?? "Try another method.";
  return `${method} did not converge in ${figures}. ${reason}`;
}
