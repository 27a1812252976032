// What an ordinary preconditioner becomes on a distributed matrix.
import { attachOperator, resolveOptions } from "@krylov/core";
import type {
  Communicator,
  Preconditioner,
  PreconditionerFactory,
  PreconditionerSetup,
} from "@krylov/core";
import { csrOperator, hasAdjoint } from "@krylov/core/internal";
import { amg } from "@krylov/preconditioners";
import type { AmgOptions } from "@krylov/preconditioners";
import { distributedAmg } from "./multigrid/amg.js";
import type { Part } from "./part.js";

/** Block Jacobi: `build` makes a preconditioner of this rank's diagonal block. */
export function blockForm<Info>(
  communicator: Communicator,
  build: () => Preconditioner<Info>,
): PreconditionerSetup<Info> {
  const M = communicator.agree(build);
  const everywhere = (holds?: boolean): boolean => !communicator.max(Number(!holds));
  return {
    info: M.info,
    hermitian: everywhere(M.hermitian),
    hasAdjoint: everywhere(hasAdjoint(M)),
    attach: (arena, adjoint) => attachOperator(arena, M, adjoint),
  };
}

/** All ranks call it. */
export function distributedForm(
  part: Part,
  factory: PreconditionerFactory,
  options?: object,
): PreconditionerSetup<object> {
  if (factory.name === amg.name && part.channel.size > 1) {
    return distributedAmg(
      part,
      resolveOptions(amg.name, amg.options, options) as unknown as AmgOptions,
    );
  }
  return blockForm(part.channel, () => factory(csrOperator(part.own), { ...options }));
}
