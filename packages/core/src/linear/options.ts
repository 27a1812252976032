import { monitorOptions } from "../driver/monitor.js";
import type { MonitorOptions } from "../driver/monitor.js";
import type { OperatorLike } from "../operator/types.js";
import type { OptionSpecs } from "../plugin/options.js";

/** The options of linear systems and least squares alike. */
export interface LinearOptions extends MonitorOptions {
  /** Converged means ‖b − A·x‖₂ ≤ max(rtol·‖b‖₂, atol). The default is 1e-8. */
  rtol?: number;
  /** See `rtol`. The default is 0. */
  atol?: number;
  /** The start. It does not change what `rtol` means. */
  x0?: ArrayLike<number>;
  /** An operator or function that applies M⁻¹. */
  preconditioner?: OperatorLike;
  /** Stop when the estimated error, relative to the solution, is this small, and not on `rtol`. */
  errorTolerance?: number;
  /** Put an `errorEstimate` in the result, without stopping on it. */
  errorEstimate?: boolean;
  /** Receives x, and is then the result's `x`. It may be `x0`. */
  out?: Float64Array;
}

/** The options that every solver takes. */
export interface SolverOptions extends LinearOptions {
  /** Solve (A − shift·I)·x = b. */
  shift?: number;
  /**
   * `"residual"` tests ‖b − A·x‖₂ alone, and is the default of a named method. `"scaled"` adds the tests
   * that no change of units affects, and is the default of the automatic choice.
   */
  criterion?: "residual" | "scaled";
}

/** The options that every least-squares method takes. */
export interface LeastSquaresOptions extends LinearOptions {
  /** Minimize ‖b − A·x‖² + damp²·‖x‖². */
  damp?: number;
  /**
   * The test for a problem with a nonzero residual r: by default ‖Aᴴr‖ ≤ rtol·‖A‖·‖r‖; with
   * `"normal-residual"`, ‖Aᴴr‖ ≤ rtol·‖Aᴴb‖. `"scaled"` adds to the first the tests that no change of
   * units affects, and is the default of the automatic choice.
   */
  criterion?: "backward-error" | "normal-residual" | "scaled";
  /**
   * One weight for each row: minimize Σ wᵢ·|bᵢ − aᵢx|². All norms and tests are then those of the
   * problem whose rows are scaled by √wᵢ.
   */
  weights?: ArrayLike<number>;
  /** The norm of the noise in b. The run ends at the first residual that is no larger. */
  noiseNorm?: number;
}

/** The shared options with their defaults, and the method's own. */
export type Settings = Omit<SolverOptions & LeastSquaresOptions, "criterion"> &
  Pick<SolverOptions | LeastSquaresOptions, "criterion"> &
  Record<string, unknown>;

export const DEFAULT_RTOL = 1e-8;

const linearOptions: OptionSpecs<LinearOptions> = {
  rtol: {
    type: "number",
    min: 0,
    summary: "Tolerance relative to ‖b‖; 1e-8 unless errorTolerance is given",
  },
  atol: { type: "number", min: 0, default: 0, summary: "Absolute tolerance on the residual" },
  x0: { type: "vector", summary: "The start" },
  preconditioner: { type: "object", summary: "An operator or function that applies M⁻¹" },
  errorTolerance: { type: "number", min: 0, summary: "Stop on the estimated relative error" },
  errorEstimate: { type: "boolean", default: false, summary: "Report the estimated error" },
  out: { type: "vector", summary: "A Float64Array that receives x" },
  ...monitorOptions,
};

/** The descriptions of {@link SolverOptions}. */
export const solverOptions: OptionSpecs<SolverOptions> = {
  ...linearOptions,
  shift: { type: "number", default: 0, summary: "Solve (A − shift·I)·x = b" },
  criterion: {
    type: "choice",
    choices: ["residual", "scaled"],
    summary: "Whether the tests in the rows' and unknowns' own units must pass too",
  },
};

/** A call, which a bundler may drop, where a spread would have to stay. */
const withLinearOptions = <Own>(own: Own): OptionSpecs<LinearOptions> & Own => ({
  ...linearOptions,
  ...own,
});

/** The descriptions of {@link LeastSquaresOptions}. */
export const leastSquaresOptions: OptionSpecs<LeastSquaresOptions> =
  /* @__PURE__ */ withLinearOptions({
    damp: {
      type: "number",
      min: 0,
      default: 0,
      summary: "Tikhonov's λ: adds λ²‖x‖² to the sum of squares",
    },
    criterion: {
      type: "choice",
      choices: ["backward-error", "normal-residual", "scaled"],
      default: "backward-error",
      summary:
        "Whether ‖Aᴴr‖ is compared with ‖A‖·‖r‖ or with ‖Aᴴb‖, or also tested column by column",
    },
    weights: { type: "vector", summary: "A weight for each row's squared residual" },
    noiseNorm: {
      type: "number",
      min: 0,
      summary: "The discrepancy principle: stop once the residual is as small as the noise in b",
    },
  } as const);
