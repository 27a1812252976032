import { definePreconditioner, entriesOf } from "@krylov/core";
import type { CsrData, PreconditionerFactory, PreconditionerSetup } from "@krylov/core";
import { csrOperator, findAsymmetry } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { ldl, lu } from "@krylov/direct";
import { completeSetup, factorCompletely } from "../factorization/complete.js";
import type { Complete } from "../factorization/complete.js";
import type { FactorizationInfo } from "../factorization/report.js";
import { blockOptions, blocksOf } from "./options.js";
import type { BlockOptions } from "./options.js";
import { selecting } from "./parts.js";

/** The options of {@link banded}. */
export interface BandedOptions {
  /** Keep the entries with |i − j| up to this. */
  bandwidth: number;
}

/** Factors the entries of A at the symmetric positions that `keep` accepts. */
function* exactSetup(
  A: CsrData,
  keep: (i: number, j: number) => boolean,
  earlier?: Complete,
): Work<PreconditionerSetup<FactorizationInfo>> {
  const factory = findAsymmetry(A) ? lu : ldl;
  const part = csrOperator(yield* selecting(A, keep));
  const F = yield* factorCompletely(
    factory,
    part,
    earlier?.name === factory.name ? earlier : undefined,
  );
  return {
    ...completeSetup(A, F),
    refresh: (next) => exactSetup(entriesOf(next, "refresh"), keep, F),
  };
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
    setUp(input, options) {
      const A = entriesOf(input, "blockJacobi");
      const blocks = blocksOf("blockJacobi", A.rows, options);
      return exactSetup(A, (i, j) => blocks[i] === blocks[j]);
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
    setUp(input, { bandwidth }) {
      return exactSetup(entriesOf(input, "banded"), (i, j) => Math.abs(i - j) <= bandwidth);
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    blockJacobi: BlockOptions;
    banded: BandedOptions;
  }
}
