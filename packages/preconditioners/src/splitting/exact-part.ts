import { definePreconditioner, entriesOf } from "@krylov/core";
import type { CsrData, PreconditionerFactory, PreconditionerSetup } from "@krylov/core";
import { findAsymmetry } from "@krylov/core/internal";
import { completeFactors } from "../factorization/ilu.js";
import type { Factored } from "../factorization/on-pattern.js";
import { setupOf } from "../factorization/report.js";
import type { FactorizationInfo } from "../factorization/report.js";
import { factorBlocks } from "./block-sweeps.js";
import { blockOptions, blocksOf } from "./options.js";
import type { BlockOptions } from "./options.js";
import { select } from "./parts.js";

/** The options of {@link banded}. */
export interface BandedOptions {
  /** Keep the entries with |i − j| up to this. */
  bandwidth: number;
}

/** A symmetric part of a Hermitian matrix is Hermitian, unless pivots had to be replaced. */
function exactSetup(A: CsrData, factored: Factored): PreconditionerSetup<FactorizationInfo> {
  const hermitian = factored.replacedPivots === 0 && !findAsymmetry(A);
  return { ...setupOf(A, factored, 0), hermitian };
}

/**
 * M is the block diagonal of A. Each block is factored completely, with pivoting.
 *
 * @example
 * cg(A, b, { preconditioner: blockJacobi(A, { blockSize: 3 }) });
 */
export const blockJacobi: PreconditionerFactory<BlockOptions, FactorizationInfo> =
  /* @__PURE__ */ definePreconditioner<BlockOptions, FactorizationInfo>({
    name: "blockJacobi",
    summary: "Solves with the diagonal blocks.",
    advice: "For unknowns that come in strongly coupled groups, such as those of a node or a line.",
    reference: "Chandra (1978), §7.4",
    requires: { entries: true },
    supports: { complex: true },
    storage: "the sparse factors of the blocks",
    options: /* @__PURE__ */ blockOptions(12),
    *setUp(input, options) {
      const A = entriesOf(input, "blockJacobi");
      return exactSetup(A, yield* factorBlocks(A, blocksOf("blockJacobi", A.rows, options)));
    },
  });

/**
 * M is the band of A around the diagonal, factored completely with pivoting.
 *
 * @example
 * gmres(A, b, { preconditioner: banded(A, { bandwidth: 2 }) });
 */
export const banded: PreconditionerFactory<BandedOptions, FactorizationInfo> =
  /* @__PURE__ */ definePreconditioner<BandedOptions, FactorizationInfo>({
    name: "banded",
    summary: "Solves with a band around the diagonal.",
    advice:
      "It ignores large entries outside the band, and the band of a definite matrix can be indefinite. Prefer incompleteCholesky or ilu.",
    reference: "Nocedal and Wright (2006), §5.1",
    tier: "classic",
    requires: { entries: true },
    supports: { complex: true },
    storage: "the sparse factors of the band",
    options: {
      bandwidth: {
        type: "integer",
        min: 0,
        default: 1,
        summary: "Keep the entries with |i − j| up to this.",
      },
    },
    *setUp(input, { bandwidth }) {
      const A = entriesOf(input, "banded");
      return exactSetup(
        A,
        yield* completeFactors(select(A, (i, j) => Math.abs(i - j) <= bandwidth)),
      );
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    blockJacobi: BlockOptions;
    banded: BandedOptions;
  }
}
