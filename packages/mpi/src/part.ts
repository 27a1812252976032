import type { Arena, Share } from "@krylov/core";
import type { Channel } from "./channel.js";
import { pieces, planHalo } from "./halo.js";
import type { Halo } from "./halo.js";
import type { Blocks } from "./split.js";

/** What one rank holds of a distributed matrix, with the plan for its messages. */
export interface Part extends Blocks {
  readonly channel: Channel;
  /** Where each rank's columns begin, and last their number. */
  readonly offsets: readonly number[];
  readonly halo: Halo;
}

/** All ranks call it. */
export function partOf(channel: Channel, blocks: Blocks, offsets: readonly number[]): Part {
  return { ...blocks, channel, offsets, halo: planHalo(channel, blocks.ghosts, offsets) };
}

export function shareIn({ rank }: Channel, offsets: readonly number[]): Share {
  return { offset: offsets[rank], count: offsets[rank + 1] - offsets[rank] };
}

/** The entries at this rank's ghosts, where `entry(k)` is number k of its own. An entry is `width` numbers. All ranks call it. */
export function atGhosts(
  { channel, halo, ghosts }: Part,
  entry: (k: number) => number,
  width: number = 1,
): Float64Array {
  const borrowed = new Float64Array(width * ghosts.length);
  const lent = new Float64Array(width * halo.lent.length);
  halo.lent.forEach((place, k) => {
    for (let c = 0; c < width; c++) lent[width * k + c] = entry(width * place + c);
  });
  const sent = pieces(lent, halo.lentCounts, width);
  channel.swap("halo", halo.peers, sent, pieces(borrowed, halo.borrowedCounts, width))();
  return borrowed;
}

/** This rank's x, followed by the entries at its ghosts, in the arena if one is given. All ranks call it. */
export function extend(
  part: Part,
  x: Float64Array,
  width: number = 1,
  arena?: Arena,
): Float64Array {
  const borrowed = atGhosts(part, (k) => x[k], width);
  const length = x.length + borrowed.length;
  const extended = arena?.allocate(Float64Array, length) ?? new Float64Array(length);
  extended.set(x);
  extended.set(borrowed, x.length);
  return extended;
}

/** The adjoint of {@link extend}, for entries of one number. All ranks call it. */
export function fold({ channel, halo, own }: Part, extended: Float64Array): Float64Array {
  const x = extended.slice(0, own.cols);
  const lent = new Float64Array(halo.lent.length);
  const borrowed = pieces(extended.subarray(own.cols), halo.borrowedCounts, 1);
  channel.swap("halo", halo.peers, borrowed, pieces(lent, halo.lentCounts, 1))();
  halo.lent.forEach((place, k) => (x[place] += lent[k]));
  return x;
}
