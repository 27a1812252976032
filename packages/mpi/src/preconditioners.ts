import { definePreconditioner, KrylovError } from "@krylov/core";
import type {
  LinearOperator,
  Plugin,
  PreconditionerFactory,
  PreconditionerSetup,
} from "@krylov/core";
import { alone } from "@krylov/core/internal";
import { ilu, jacobi } from "@krylov/preconditioners";
import type { JacobiInfo, JacobiOptions } from "@krylov/preconditioners";
import { blockForm } from "./forms.js";
import type { DistributedMatrix } from "./matrix.js";

/** The options of {@link distributedBlockJacobi}. */
export interface DistributedBlockJacobiOptions {
  /** The preconditioner of each rank's block, such as `incompleteCholesky`, `ilu` or `amg`. */
  local: PreconditionerFactory<never, object>;
  /** Its options. */
  localOptions?: object;
}

/** A matrix that is not distributed is one block. */
function onBlock<Info>(
  A: LinearOperator,
  factory: PreconditionerFactory<never, Info>,
  options?: object,
): PreconditionerSetup<Info> {
  return blockForm(A.distribution?.communicator ?? alone, () => {
    if (factory.kind === "preconditioner")
      return factory((A as DistributedMatrix).block ?? A, options as never);
    throw new KrylovError(
      "invalid-option",
      "local must be a preconditioner such as ilu, and not one that is built.",
      { option: "local" },
    );
  });
}

const supports = { complex: true, distributed: true };

/**
 * M = diag(A), for a distributed matrix. Its `info` is this rank's.
 *
 * @example
 * cg(A, b, { preconditioner: distributedJacobi(A) });
 */
export const distributedJacobi = /* @__PURE__ */ definePreconditioner<JacobiOptions, JacobiInfo>({
  name: "distributedJacobi",
  summary: "Divides by the diagonal of a distributed matrix",
  advice: "The steps do not depend on the number of ranks.",
  supports,
  storage: "one vector",
  options: { absolute: jacobi.options.absolute },
  setUp: (A, options) => onBlock(A, jacobi as PreconditionerFactory<never, JacobiInfo>, options),
});

/**
 * Block Jacobi with one block per rank, each approximated by a local preconditioner. Applying it needs
 * no message. Its `info` is that of this rank's block.
 *
 * @example
 * cg(A, b, { preconditioner: distributedBlockJacobi(A, { local: incompleteCholesky }) });
 */
export const distributedBlockJacobi =
  /* @__PURE__ */ definePreconditioner<DistributedBlockJacobiOptions>({
    name: "distributedBlockJacobi",
    summary: "A local preconditioner on each rank's diagonal block",
    advice: "It ignores the coupling between ranks, so the steps grow with their number.",
    supports,
    storage: "that of the local preconditioner",
    options: {
      local: { type: "function", default: ilu, summary: "The preconditioner of each block" },
      localOptions: { type: "object", summary: "Its options" },
    },
    setUp: (A, { local, localOptions }) => onBlock(A, local, localOptions),
  });

declare module "@krylov/core" {
  interface Preconditioners {
    distributedJacobi: JacobiOptions;
    distributedBlockJacobi: DistributedBlockJacobiOptions;
  }
}

/** The preconditioners for distributed matrices, for a registry. */
export const mpiPlugin: Plugin = {
  name: "@krylov/mpi",
  entries: [distributedJacobi, distributedBlockJacobi],
};
