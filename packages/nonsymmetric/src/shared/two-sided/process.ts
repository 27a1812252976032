import type { MethodContext } from "@krylov/core";
import { BiorthogonalizationRecurrence } from "@krylov/processes/kit";
import type { BandedProcess } from "../banded/direct-form.js";
import { RightPreconditioned } from "../preconditioning.js";
import { chooseShadow, SHADOW_BREAKDOWN } from "./shadow.js";
import type { ShadowOptions } from "./shadow.js";

/** The two-sided Lanczos process from b, which it overwrites. It has one cycle. */
export function twoSidedLanczos(context: MethodContext, options: ShadowOptions): BandedProcess {
  const { space, b, bNorm, restarts } = context;
  const operator = new RightPreconditioned(context);
  const shadow = space.create();
  chooseShadow(space, shadow, b, restarts, options);
  const lanczos = new BiorthogonalizationRecurrence(space, operator, b, shadow);
  return {
    operator,
    start: () => bNorm,
    step: () => lanczos.step(),
    breakdown: SHADOW_BREAKDOWN,
    patience: Infinity,
  };
}
