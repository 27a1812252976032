import { defineSolver } from "@krylov/core";
import type { Solver } from "@krylov/core";
import { EVERYWHERE, sideStorage, windowOption } from "../shared/options.js";
import { onEitherSide, sideOptions, sideVectors } from "../shared/preconditioning.js";
import type { SideOptions } from "../shared/preconditioning.js";
import { directForm, incompleteArnoldi } from "../shared/banded/direct-form.js";

/** The options of {@link dqgmres}. */
export interface DqgmresOptions extends SideOptions {
  /** How many of the latest vectors a new one is made orthogonal to. The default is 20. */
  window: number;
}

/**
 * Direct quasi-GMRES: `diom` with the iterate that would have the least residual if the basis were
 * orthogonal. The norms that it reports on the way are those quasi-residuals.
 *
 * @example
 * const { x } = dqgmres(A, b, { window: 10 });
 */
export const dqgmres: Solver<DqgmresOptions> = /* @__PURE__ */ defineSolver<DqgmresOptions>({
  name: "dqgmres",
  summary: "Direct quasi-minimal residual method on a truncated Arnoldi basis",
  advice: "It stalls where diom diverges. In the same memory, gmres is usually better.",
  reference: "Saad (1984), section 4.2",
  tier: "classic",
  supports: EVERYWHERE,
  storage: `2·window + 1 ${sideStorage(1)}`,
  vectors: (options, preconditioned) =>
    2 * options.window + 1 + sideVectors(options, preconditioned, 1),
  options: { window: windowOption(20, 2), ...sideOptions },
  iterate: onEitherSide((context, { window }) =>
    directForm(context, incompleteArnoldi(context, { window }), {
      window,
      factorization: "qr",
      isGalerkin: false,
    }),
  ),
});
