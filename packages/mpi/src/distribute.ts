import { entriesOf, KrylovError, resolveOptions } from "@krylov/core";
import type { MatrixLike } from "@krylov/core";
import { checkEntries } from "@krylov/core/internal";
import { matrixOf } from "./matrix.js";
import type { DistributedMatrix } from "./matrix.js";
import { partOf, shareIn } from "./part.js";
import { splitRows } from "./split.js";
import { evenShare, offsetsOf, worldChannel } from "./world.js";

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

  const blocks = splitRows(local, shareIn(channel, offsets));
  return matrixOf(partOf(channel, blocks, offsets), rowOffsets);
}
