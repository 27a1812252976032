// What an ordinary preconditioner becomes on a distributed matrix.
import { attachOperator, resolveOptions } from "@krylov/core";
import type {
  Communicator,
  CsrData,
  Preconditioner,
  PreconditionerFactory,
  PreconditionerSetup,
} from "@krylov/core";
import { csrOperator, hasAdjoint } from "@krylov/core/internal";
import { amg } from "@krylov/preconditioners";
import type { AmgOptions } from "@krylov/preconditioners";
import { distributedAmg } from "./multigrid/amg.js";
import { attachOverlapped, overlapOf } from "./overlap.js";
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

/** The layers by which a rank's block overlaps the others, for the factorizations that gain by it. */
const OVERLAP: Readonly<Record<string, number>> = { ilu: 1, cholesky: 2, ldl: 2, lu: 2 };

function overlappedForm(
  part: Part,
  layers: number,
  build: (block: CsrData) => Preconditioner,
): PreconditionerSetup<object> {
  const overlap = overlapOf(part, layers);
  const local = blockForm(part.channel, () => build(overlap.block));
  const { hermitian = false } = local;
  return {
    ...local,
    attach(arena, adjoint) {
      const paths = { fetch: hermitian || !adjoint, sum: hermitian || adjoint };
      return attachOverlapped(arena, part, overlap, local.attach(arena, adjoint), paths);
    },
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
  const build = (block: CsrData): Preconditioner => factory(csrOperator(block), { ...options });
  const layers = part.channel.size > 1 && OVERLAP[factory.name];
  return layers
    ? overlappedForm(part, layers, build)
    : blockForm(part.channel, () => build(part.own));
}
