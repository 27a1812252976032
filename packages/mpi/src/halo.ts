import { VectorSpace } from "@krylov/core";
import type { Arena, Product } from "@krylov/core";
import { attachCsr, widthOf } from "@krylov/core/internal";
import { haloKernels } from "@krylov/kernels/halo";
import type { Channel } from "./channel.js";
import type { Blocks } from "./split.js";
import { concatenate } from "./world.js";

/** Which entries of x cross between this rank and its neighbours. */
export interface Halo {
  /** The ranks that this one needs entries from, or has entries for. */
  readonly peers: readonly number[];
  /** By peer, how many ghosts it holds. */
  readonly borrowedCounts: readonly number[];
  /** The local entries that the peers need, one peer after another. */
  readonly lent: Int32Array;
  readonly lentCounts: readonly number[];
}

/** Tells each rank which of its entries this one needs. `offsets` is where each rank's columns begin. */
export function planHalo(channel: Channel, ghosts: Int32Array, offsets: readonly number[]): Halo {
  const ranks = Array.from({ length: channel.size }, (_, rank) => rank);
  let next = 0;
  const borrowed = ranks.map((rank) => {
    const first = next;
    while (ghosts[next] < offsets[rank + 1]) next++;
    return new Float64Array(ghosts.subarray(first, next)).map((column) => column - offsets[rank]);
  });
  const lent = channel.allToAll(borrowed);
  const peers = ranks.filter((rank) => borrowed[rank].length + lent[rank].length > 0);
  return {
    peers,
    borrowedCounts: peers.map((rank) => borrowed[rank].length),
    lent: new Int32Array(concatenate(lent)),
    lentCounts: peers.map((rank) => lent[rank].length),
  };
}

/** A buffer, and its part for each peer. */
function mailbox(
  arena: Arena,
  width: number,
  counts: readonly number[],
): { all: Float64Array; parts: Float64Array[] } {
  const all = arena.float64(width * counts.reduce((sum, count) => sum + count, 0));
  let end = 0;
  return { all, parts: counts.map((count) => all.subarray(end, (end += width * count))) };
}

/** The distributed product with A or Aᴴ. The messages travel while the rank's own block is multiplied. */
export function attachDistributed(
  arena: Arena,
  channel: Channel,
  blocks: Blocks,
  halo: Halo,
  adjoint: boolean,
): Product {
  const width = widthOf(blocks.own.field);
  const own = attachCsr(arena, blocks.own, adjoint);
  if (halo.peers.length === 0) return own;

  const coupling = attachCsr(arena, blocks.coupling, adjoint);
  const { pick, spread } = arena.kernels(haloKernels);
  const [lentPlaces, borderRows] = [arena.hold(halo.lent), arena.hold(blocks.borderRows)];
  const lent = mailbox(arena, width, halo.lentCounts);
  const borrowed = mailbox(arena, width, halo.borrowedCounts);
  const border = arena.float64(width * borderRows.length);
  const local = new VectorSpace(
    arena,
    adjoint ? blocks.own.cols : blocks.own.rows,
    blocks.own.field,
  );

  // The adjoint takes the same path backwards.
  const send = (x: Float64Array): (() => void) => {
    if (!adjoint) {
      pick(lentPlaces.length, width, lentPlaces, x, lent.all);
      return channel.swap("halo", halo.peers, lent.parts, borrowed.parts);
    }
    pick(borderRows.length, width, borderRows, x, border);
    coupling.apply(border, borrowed.all);
    return channel.swap("halo", halo.peers, borrowed.parts, lent.parts);
  };
  const addReceived = (alpha: number, y: Float64Array, w?: Float64Array): number => {
    if (adjoint) return spread(lentPlaces.length, width, lentPlaces, alpha, lent.all, y, w);
    coupling.apply(borrowed.all, border);
    return spread(borderRows.length, width, borderRows, alpha, border, y, w);
  };
  const applyFused: Product["applyFused"] & object = (x, y, alpha, beta, z, w) => {
    // y·w can be summed in two parts, but y·y cannot.
    const other = w === y ? undefined : w;
    const wait = send(x);
    const inside = own.applyFused(x, y, alpha, beta, z, other);
    wait();
    const outside = addReceived(alpha, y, other);
    return w === y ? local.dot(y, y) : inside + outside;
  };
  return { apply: (x, y) => void applyFused(x, y, 1, 0), applyFused };
}
