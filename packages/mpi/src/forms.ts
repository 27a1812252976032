// What an ordinary preconditioner becomes on a distributed matrix.
import { attachOperator, KrylovError, resolveOptions } from "@krylov/core";
import type {
  Arena,
  Communicator,
  CsrData,
  Preconditioner,
  PreconditionerFactory,
  PreconditionerSetup,
} from "@krylov/core";
import { csrOperator, hasAdjoint, widthOf } from "@krylov/core/internal";
import { amg, columnScaling } from "@krylov/preconditioners";
import type { AmgOptions } from "@krylov/preconditioners";
import { distributedAmg } from "./multigrid/amg.js";
import { attachOverlapped, overlapOf } from "./overlap.js";
import { fold } from "./part.js";
import type { Part } from "./part.js";
import { emptyCsr, joinRows } from "./split.js";

function refuseSolve(): never {
  const message =
    "The factors of a distributed matrix are those of its blocks, and do not solve by themselves. Give them to solve as its preconditioner.";
  throw new KrylovError("unsupported", message);
}

/** Block Jacobi: `build` makes a preconditioner of this rank's diagonal block. */
export function blockForm<Info>(
  communicator: Communicator,
  build: () => Preconditioner<Info>,
): PreconditionerSetup<Info> {
  const M = communicator.agree(build);
  const everywhere = (holds?: boolean): boolean => !communicator.max(Number(!holds));
  return {
    info: M.info,
    approximates: M.approximates,
    hermitian: everywhere(M.hermitian),
    hasAdjoint: everywhere(hasAdjoint(M)),
    attach: (arena, adjoint) => attachOperator(arena, M, adjoint),
    solve: "solve" in M ? refuseSolve : undefined,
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

/** One row whose entries are the lengths of this rank's columns of the whole matrix. */
function columnNorms(part: Part): CsrData {
  const { cols, field, columnIndices, values } = joinRows(part);
  const width = widthOf(field);
  const largest =
    part.channel.max(values.reduce((most, value) => Math.max(most, Math.abs(value)), 0)) || 1;
  const squares = new Float64Array(cols);
  for (let k = 0; k < values.length; k++) {
    squares[columnIndices[k >> (width - 1)]] += (values[k] / largest) ** 2;
  }
  const sums = fold(part, squares);
  const row = emptyCsr(1, sums.length, sums.length, field);
  row.rowPointers[1] = sums.length;
  sums.forEach((sum, j) => {
    row.columnIndices[j] = j;
    row.values[width * j] = largest * Math.sqrt(sum);
  });
  return row;
}

/** All ranks call it. */
export function distributedForm(
  part: Part,
  factory: PreconditionerFactory,
  options?: object,
  home?: Arena,
): PreconditionerSetup<object> {
  if (factory.name === amg.name && part.channel.size > 1) {
    return distributedAmg(
      part,
      resolveOptions(amg.name, amg.options, options) as unknown as AmgOptions,
      home,
    );
  }
  const build = (block: CsrData): Preconditioner => factory(csrOperator(block), { ...options });
  if (factory.name === columnScaling.name) {
    const byRows = (options as { approximates?: string } | undefined)?.approximates === "AAᴴ";
    const lines = byRows ? joinRows(part) : columnNorms(part);
    return blockForm(part.channel, () => build(lines));
  }
  if (factory.approximates !== "A") {
    const message = `${factory.name} cannot run on a distributed matrix. For least squares, columnScaling can.`;
    throw new KrylovError("unsupported", message, { argument: "A" });
  }
  const layers = part.channel.size > 1 && OVERLAP[factory.name];
  return layers
    ? overlappedForm(part, layers, build)
    : blockForm(part.channel, () => build(part.own));
}
