import { attachOperator, kernelOperator, KrylovError, VectorSpace, withArena } from "@krylov/core";
import type { DistributedEntries, Distribution, Field, LinearOperator } from "@krylov/core";
import { hasAdjoint, shiftEntries, widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { distributedForm } from "./forms.js";
import { attachGathered, gatherMatrix } from "./gather.js";
import { attachDistributed } from "./halo.js";
import { extend, fold, shareIn } from "./part.js";
import type { Part } from "./part.js";
import { joinRows } from "./split.js";
import { findDistributedAsymmetry } from "./symmetry.js";

/**
 * A matrix whose rows are split across the ranks. `rows` and `cols` are those of the whole; its
 * vectors are each rank's own part, as `distribution.rows` and `distribution.cols` give them.
 */
export interface DistributedMatrix extends LinearOperator {
  readonly field: Field;
  readonly distribution: Distribution;
  /** The entries in this rank's rows and in its own columns. Do not edit them. */
  readonly block: CsrMatrix;
  applyAdjoint(x: Float64Array, y: Float64Array): void;
}

/** The Frobenius norm of the whole matrix. */
function frobeniusNorm({ channel, own, coupling }: Part): number {
  const [near, far] = [own, coupling].map(({ values }) =>
    withArena((arena) => new VectorSpace(arena, values.length).norm(arena.hold(values))),
  );
  const norm = channel.collect(Math.hypot(near, far)).reduce((a, b) => Math.hypot(a, b));
  return Math.min(norm, Number.MAX_VALUE);
}

/** Throws on every rank unless A = Aᴴ. */
function checkSymmetry(part: Part, method: string): void {
  const asymmetry = findDistributedAsymmetry(part);
  part.channel.agree(() => {
    if (!asymmetry) return;
    const { row, column } = asymmetry;
    const message = `${method} needs A = Aᴴ, but A[${row}][${column}] is not the mirror of A[${column}][${row}].`;
    throw new KrylovError("not-symmetric", message, { argument: "A", row, column });
  });
}

/** The matrix of which each rank holds a part. `rowOffsets` is where each rank's rows begin. */
export function matrixOf(part: Part, rowOffsets: readonly number[]): DistributedMatrix {
  const { channel, offsets, own, coupling } = part;
  const norm = frobeniusNorm(part);
  let isSymmetric: boolean | undefined;

  const isHermitian = (): boolean =>
    (isSymmetric ??=
      rowOffsets[channel.size] === offsets[channel.size] &&
      !channel.max(Number(findDistributedAsymmetry(part) !== undefined)));
  const inspect = (symmetricFor?: string): number => {
    if (symmetricFor && !isHermitian()) checkSymmetry(part, symmetricFor);
    return norm;
  };
  const distributed: DistributedEntries = {
    rows: (arena) => joinRows(part, arena),
    block: own,
    extend: (x, width = widthOf(own.field)) => extend(part, x, width),
    fold: (extended) => fold(part, extended),
    isHermitian,
    shifted(shift, factor = 1) {
      const scaled = { ...coupling, values: coupling.values.map((value) => factor * value) };
      const shifted = { ...part, own: shiftEntries(own, shift, factor), coupling: scaled };
      return matrixOf(shifted, rowOffsets);
    },
    preconditioner(factory, options, home) {
      if (factory.requires.symmetric) inspect(factory.name);
      return distributedForm(part, factory, options, home);
    },
    gather: () => gatherMatrix(part),
    replicated: (M) =>
      kernelOperator({
        ...operator,
        hermitian: M.hermitian,
        hasAdjoint: hasAdjoint(M),
        attach: (arena, adjoint) => attachGathered(arena, part, attachOperator(arena, M, adjoint)),
      }),
  };
  const operator = kernelOperator({
    rows: rowOffsets[channel.size],
    cols: offsets[channel.size],
    field: own.field,
    distribution: {
      communicator: channel,
      rows: shareIn(channel, rowOffsets),
      cols: shareIn(channel, offsets),
    },
    attach: (arena, adjoint) => attachDistributed(arena, part, adjoint),
  });
  return { ...operator, block: CsrMatrix.adopt(own), inspect, distributed } as DistributedMatrix;
}
