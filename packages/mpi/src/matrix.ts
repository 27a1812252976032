import {
  entriesOf,
  kernelOperator,
  KrylovError,
  resolveOptions,
  VectorSpace,
  withArena,
} from "@krylov/core";
import type { CsrData, Distribution, Field, LinearOperator, MatrixLike, Share } from "@krylov/core";
import { checkEntries } from "@krylov/core/internal";
import type { CsrMatrix } from "@krylov/sparse";
import type { Channel } from "./channel.js";
import { attachDistributed, planHalo } from "./halo.js";
import { splitRows } from "./split.js";
import { findDistributedAsymmetry } from "./symmetry.js";
import { evenShare, offsetsOf, worldChannel } from "./world.js";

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

/** Options of {@link distributeRows}. */
export interface DistributeOptions {
  /** For a rectangular matrix, the entries of x that this rank holds. An even split unless stated. */
  columnCount?: number;
}

const specs = {
  columnCount: { type: "integer", min: 0, summary: "The entries of x on this rank" },
} as const;

function mismatch(message: string): never {
  throw new KrylovError("size-mismatch", message, { argument: "rows" });
}

/** The Frobenius norm of the whole matrix. */
function frobeniusNorm(channel: Channel, { values }: CsrData): number {
  const local = withArena((arena) =>
    new VectorSpace(arena, values.length).norm(arena.hold(values)),
  );
  return Math.min(
    channel.collect(local).reduce((a, b) => Math.hypot(a, b)),
    Number.MAX_VALUE,
  );
}

/**
 * Makes one matrix of every rank's rows, in the order of the ranks. Each passes its own rows, any
 * number or none, with all of the matrix's columns. They are copied. In a square matrix, x is split
 * as the rows are.
 *
 * @example
 * const { offset, count } = startMpi().share(n);
 * const A = distributeRows(CsrMatrix.fromTriplets(count, n, localRows, columns, values));
 */
export function distributeRows(rows: MatrixLike, options?: DistributeOptions): DistributedMatrix {
  const channel = worldChannel();
  const { rank, size } = channel;
  const { local, columnCount } = channel.agree(() => {
    const local = entriesOf(rows, "distributeRows");
    checkEntries(local, "rows");
    return { local, ...resolveOptions<DistributeOptions>("distributeRows", specs, options) };
  });
  const { cols, field } = local;
  const rowOffsets = offsetsOf(channel, local.rows);
  const isSquare = rowOffsets[size] === cols;
  const offsets = offsetsOf(
    channel,
    columnCount ?? (isSquare ? local.rows : evenShare(channel, cols).count),
  );
  const [firstCols] = channel.collect(cols);
  const [firstIsComplex] = channel.collect(Number(field === "complex"));
  channel.agree(() => {
    if (cols !== firstCols)
      mismatch(`The rows have ${cols} columns, but those of rank 0 have ${firstCols}.`);
    if (Number(field === "complex") !== firstIsComplex)
      mismatch(`The rows are ${field}, but those of rank 0 are not.`);
  });
  channel.agree(() => {
    if (offsets[size] !== cols)
      mismatch(`The ranks' columnCount adds up to ${offsets[size]}, not to ${cols}.`);
    if (isSquare && offsets[rank] !== rowOffsets[rank])
      mismatch("In a square matrix, columnCount is the number of the rank's rows.");
  });

  const shareIn = (starts: readonly number[]): Share => ({
    offset: starts[rank],
    count: starts[rank + 1] - starts[rank],
  });
  const distribution = { communicator: channel, rows: shareIn(rowOffsets), cols: shareIn(offsets) };
  const blocks = splitRows(local, distribution.cols);
  const halo = planHalo(channel, blocks.ghosts, offsets);
  const norm = frobeniusNorm(channel, local);
  let isSymmetric = false;

  const operator = kernelOperator({
    rows: rowOffsets[size],
    cols,
    field,
    distribution,
    attach: (arena, adjoint) => attachDistributed(arena, channel, blocks, halo, adjoint),
  });
  const inspect = (symmetricFor?: string): number => {
    if (!symmetricFor || isSymmetric) return norm;
    const asymmetry = findDistributedAsymmetry(channel, blocks, offsets);
    channel.agree(() => {
      if (!asymmetry) return;
      const { row, column } = asymmetry;
      const message = `${symmetricFor} needs A = Aᴴ, but A[${row}][${column}] is not the mirror of A[${column}][${row}].`;
      throw new KrylovError("not-symmetric", message, { argument: "A", row, column });
    });
    isSymmetric = true;
    return norm;
  };
  return { ...operator, block: blocks.own, inspect } as DistributedMatrix;
}
