// A small matrix is held whole by every rank, which then solves with it alone.
import type { Arena, CsrData, Product } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Channel } from "./channel.js";
import { shareIn } from "./part.js";
import type { Part } from "./part.js";
import { joinRows } from "./split.js";
import { concatenate } from "./world.js";
import { CsrMatrix } from "@krylov/sparse";

/** Every rank's numbers, one rank after another. */
export function gatherAll(channel: Channel, numbers: Float64Array): Float64Array {
  return concatenate(channel.allToAll(new Array<Float64Array>(channel.size).fill(numbers)));
}

/** The whole of a square matrix. */
export function gatherMatrix(part: Part): CsrData {
  const { channel, offsets, ghosts } = part;
  const { offset, count } = shareIn(channel, offsets);
  const { field, rowPointers, columnIndices, values } = joinRows(part);
  const rows = new Float64Array(columnIndices.length);
  for (let i = 0; i < count; i++) rows.fill(offset + i, rowPointers[i], rowPointers[i + 1]);
  const columns = new Float64Array(columnIndices).map((j) =>
    j < count ? offset + j : ghosts[j - count],
  );
  const [i, j, v] = [rows, columns, values].map((numbers) => gatherAll(channel, numbers));
  const n = offsets[channel.size];
  return CsrMatrix.fromTriplets(n, n, i, j, v, field);
}

/** Applies a product on whole vectors to distributed ones. */
export function attachGathered(
  arena: Arena,
  { channel, offsets, own }: Part,
  whole: Product,
): Product {
  const width = widthOf(own.field);
  const length = width * offsets[channel.size];
  const [x, y] = [arena.float64(length), arena.float64(length)];
  const sharesOf = (v: Float64Array): Float64Array[] =>
    offsets.slice(1).map((end, rank) => v.subarray(width * offsets[rank], width * end));
  const [xs, ys] = [sharesOf(x), sharesOf(y)];
  return {
    apply(part, result) {
      x.fill(0);
      xs[channel.rank].set(part);
      channel.sum(x, length);
      whole.apply(x, y);
      result.set(ys[channel.rank]);
    },
  };
}
