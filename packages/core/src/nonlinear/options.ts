import { monitorOptions } from "../driver/monitor.js";
import type { MonitorOptions } from "../driver/monitor.js";
import type { OptionSpecs } from "../plugin/options.js";

/** The options that every nonlinear method takes. The `residualNorm` of a step is ‖g‖. */
export interface NonlinearOptions extends MonitorOptions {
  /**
   * Converged means ‖g(x)‖ ≤ max(rtol·‖g(x0)‖, atol). The default is 1e-8. Given no tolerance and no
   * method, `minimize` also tests each unknown in its own units.
   */
  rtol?: number;
  /** See `rtol`. The default is 0. */
  atol?: number;
  /** With `"value"`, `rtol` is relative to 1 + |f(x)|, and not to the gradient at the start. */
  criterion?: "initial-gradient" | "value";
  /** The norm of the gradient, in the test and in the result. The default is `"two"`. */
  norm?: "two" | "infinity";
  /** Before reporting convergence, evaluate f nearby to see that it falls no further. The default is true. */
  verify?: boolean;
}

const withMonitor = <Own>(own: Own): Own & OptionSpecs<MonitorOptions> => ({
  ...own,
  ...monitorOptions,
});

/** The descriptions of {@link NonlinearOptions}. */
export const nonlinearOptions: OptionSpecs<NonlinearOptions> = /* @__PURE__ */ withMonitor({
  rtol: { type: "number", min: 0, default: 1e-8, summary: "Relative tolerance on the gradient" },
  atol: { type: "number", min: 0, default: 0, summary: "Absolute tolerance on the gradient" },
  criterion: {
    type: "choice",
    choices: ["initial-gradient", "value"],
    default: "initial-gradient",
    summary: "Whether rtol is relative to the first gradient or to the size of f, plus 1",
  },
  norm: {
    type: "choice",
    choices: ["two", "infinity"],
    default: "two",
    summary: "The norm of the gradient",
  },
  verify: {
    type: "boolean",
    default: true,
    summary: "Check that f falls no further near the answer",
  },
} as const);
