import { definePreconditioner, entriesOf } from "@krylov/core";
import type { CsrData, OptionSpecs, PreconditionerFactory } from "@krylov/core";
import { findAsymmetry } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { blockSweeps } from "./block-sweeps.js";
import { blockOptions, blocksOf, countBlocks, omegaOption } from "./options.js";
import type { BlockOptions } from "./options.js";
import { attachHalf, attachSweeps, pointSweeps } from "./sweeps.js";
import type { Sweeps } from "./sweeps.js";

/** The options of {@link ssor} and {@link sor}. */
export interface SsorOptions extends BlockOptions {
  /** The relaxation factor, between 0 and 2. With 1 the sweeps are those of Gauss and Seidel. */
  omega: number;
}

/** What {@link ssor} or {@link sor} did. */
export interface SsorInfo {
  readonly omega: number;
  readonly blocks: number;
  /** Pivots of the diagonal or its blocks that vanished, and were replaced by the size of their row. */
  readonly replacedPivots: number;
}

const options: OptionSpecs<SsorOptions> = {
  omega: omegaOption,
  .../* @__PURE__ */ blockOptions(1),
};

function* sweepsOf(
  name: "ssor" | "sor",
  A: CsrData,
  given: SsorOptions,
): Work<{ sweeps: Sweeps; info: SsorInfo }> {
  const { omega } = given;
  const blockOf = blocksOf(name, A.rows, given);
  const blocks = countBlocks(blockOf);
  const sweeps =
    blocks === A.rows
      ? yield* pointSweeps(A, omega, name === "ssor")
      : yield* blockSweeps(A, blockOf, omega, name === "ssor");
  return { sweeps, info: { omega, blocks, replacedPivots: sweeps.replacedPivots } };
}

/**
 * Symmetric over-relaxation: for A = L + D + U, M = (D + ωL)·D⁻¹·(D + ωU)/(ω(2 − ω)). D is the
 * diagonal, or the diagonal blocks. M is Hermitian positive definite if A is.
 *
 * @example
 * const omega = ssorOmega([n, n], { block: "line" });
 * cg(A, b, { preconditioner: ssor(A, { omega, blockSize: n }) });
 */
export const ssor: PreconditionerFactory<SsorOptions, SsorInfo> =
  /* @__PURE__ */ definePreconditioner<SsorOptions, SsorInfo>({
    name: "ssor",
    summary: "A forward and a backward relaxation sweep, by points, lines or planes.",
    advice:
      "It needs no factorization and is definite whenever A is. On a grid with smooth coefficients, take ω from ssorOmega, and lines along the strongest coupling.",
    reference: "Chandra (1978), §6.6",
    requires: { entries: true },
    supports: { complex: true },
    storage: "the entries of A, and the factors of any blocks twice",
    options,
    *setUp(input, given) {
      const A = entriesOf(input, "ssor");
      const { sweeps, info } = yield* sweepsOf("ssor", A, given);
      return {
        info,
        hermitian: info.replacedPivots === 0 && !findAsymmetry(A),
        attach: (arena, adjoint) => attachSweeps(arena, sweeps, adjoint),
        attachFactor: (arena, side) => attachHalf(arena, sweeps, side),
      };
    },
  });

/**
 * One forward sweep of over-relaxation: M = D/ω + L. With `stationary` it is the SOR iteration.
 *
 * @example
 * stationary(A, b, { preconditioner: sor(A, { omega: 1.8 }) });
 */
export const sor: PreconditionerFactory<SsorOptions, SsorInfo> =
  /* @__PURE__ */ definePreconditioner<SsorOptions, SsorInfo>({
    name: "sor",
    summary: "One forward relaxation sweep.",
    advice: "M is not symmetric, so cg and minres cannot use it. Prefer ssor or ilu.",
    reference: "Young (1954); Chandra (1978), §8.2",
    tier: "classic",
    requires: { entries: true },
    supports: { complex: true },
    storage: "the lower triangle of A, and the factors of any blocks",
    options,
    *setUp(input, given) {
      const { sweeps, info } = yield* sweepsOf("sor", entriesOf(input, "sor"), given);
      return { info, attach: (arena, adjoint) => attachSweeps(arena, sweeps, adjoint) };
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    ssor: SsorOptions;
    sor: SsorOptions;
  }
}
