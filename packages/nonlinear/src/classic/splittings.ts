import { resolveOptions } from "@krylov/core";
import { ssor } from "@krylov/preconditioners";
import { rebuiltDirection } from "../shared/splitting.js";
import type { NonlinearSplitting } from "../shared/splitting.js";
import { blockNewtonDirection } from "./block-newton.js";
import { blockSizeOf, sweepOptions } from "./options.js";
import type { NonlinearSweepOptions } from "./options.js";

/**
 * A preconditioner for `nonlinearGcg` whose direction is the change that a sweep of `blockSsorNewton`
 * would make.
 *
 * @example
 * nonlinearGcg(problem, problem.x0, { preconditioner: blockSsorNewtonSplitting({ omega: 1.7 }) });
 */
export function blockSsorNewtonSplitting(
  options?: Partial<NonlinearSweepOptions>,
): NonlinearSplitting {
  const name = "blockSsorNewtonSplitting";
  const settings = resolveOptions(name, sweepOptions, options);
  return {
    kind: "splitting",
    name,
    isLinear: false,
    open: (context) => blockNewtonDirection(context, settings, true),
  };
}

/**
 * A preconditioner for `nonlinearGcg`: block `ssor` of the present Jacobian, on the problem's blocks.
 *
 * @example
 * nonlinearGcg(problem, problem.x0, { preconditioner: newtonBlockSsorSplitting({ omega: 1.4 }) });
 */
export function newtonBlockSsorSplitting(
  options?: Partial<NonlinearSweepOptions>,
): NonlinearSplitting {
  const name = "newtonBlockSsorSplitting";
  const settings = resolveOptions(name, sweepOptions, options);
  return {
    kind: "splitting",
    name,
    isLinear: true,
    open: (context, jacobian) =>
      rebuiltDirection(context, jacobian, ssor, {
        omega: settings.omega,
        blockSize: blockSizeOf(context.system, settings),
      }),
  };
}
