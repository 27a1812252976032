// A small matrix is held whole by every rank, which then solves with it alone.
import type { Arena, CsrData, Product } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Channel } from "./channel.js";
import { packRows, unpackRows } from "./global-rows.js";
import type { Part } from "./part.js";
import { concatenate } from "./world.js";

/** Every rank's numbers, one rank after another. */
export function gatherAll(channel: Channel, numbers: Float64Array): Float64Array {
  return concatenate(channel.allToAll(new Array<Float64Array>(channel.size).fill(numbers)));
}

/** The whole of a square matrix. */
export function gatherMatrix(part: Part): CsrData {
  const { channel, offsets, own } = part;
  const n = offsets[channel.size];
  return unpackRows([gatherAll(channel, packRows(part))], { rows: n, cols: n, field: own.field });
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
