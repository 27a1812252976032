import { VectorSpace } from "@krylov/core";
import type { Arena, Product } from "@krylov/core";
import { attachCsr, widthOf } from "@krylov/core/internal";
import { haloKernels } from "@krylov/kernels/halo";
import type { Channel } from "./channel.js";
import type { Part } from "./part.js";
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

/** Consecutive pieces of an array, with `width` numbers for each item that `counts` gives them. */
export function pieces(
  all: Float64Array,
  counts: readonly number[],
  width: number,
): Float64Array[] {
  let end = 0;
  return counts.map((count) => all.subarray(end, (end += width * count)));
}

/** Starts the messages for x, and gives the call that adds alpha times the result to y. That returns the change in y·w. */
export type CouplingProduct = (
  x: Float64Array,
) => (alpha: number, y: Float64Array, w?: Float64Array) => number;

/** The product with the entries of A, or of Aᴴ, that join this rank to others. */
export function attachCoupling(arena: Arena, part: Part, adjoint: boolean): CouplingProduct {
  const { channel, halo } = part;
  if (halo.peers.length === 0) return () => () => 0;

  const width = widthOf(part.own.field);
  const coupling = attachCsr(arena, part.coupling, adjoint);
  const { pick, spread } = arena.kernels(haloKernels);
  const [lentPlaces, borderRows] = [arena.hold(halo.lent), arena.hold(part.borderRows)];
  const [lent, borrowed, border] = [lentPlaces, part.ghosts, borderRows].map(({ length }) =>
    arena.float64(width * length),
  );
  const lentPieces = pieces(lent, halo.lentCounts, width);
  const borrowedPieces = pieces(borrowed, halo.borrowedCounts, width);

  if (!adjoint) {
    return (x) => {
      pick(lentPlaces.length, width, lentPlaces, x, lent);
      const wait = channel.swap("halo", halo.peers, lentPieces, borrowedPieces);
      return (alpha, y, w) => {
        wait();
        coupling.apply(borrowed, border);
        return spread(borderRows.length, width, borderRows, alpha, border, y, w);
      };
    };
  }
  // The adjoint takes the same path backwards.
  return (x) => {
    pick(borderRows.length, width, borderRows, x, border);
    coupling.apply(border, borrowed);
    const wait = channel.swap("halo", halo.peers, borrowedPieces, lentPieces);
    return (alpha, y, w) => {
      wait();
      return spread(lentPlaces.length, width, lentPlaces, alpha, lent, y, w);
    };
  };
}

/** The distributed product with A or Aᴴ. The messages travel while the rank's own block is multiplied. */
export function attachDistributed(
  arena: Arena,
  part: Part,
  adjoint: boolean,
): Required<Pick<Product, "apply" | "applyFused">> {
  const own = attachCsr(arena, part.own, adjoint);
  if (part.halo.peers.length === 0) return own;

  const send = attachCoupling(arena, part, adjoint);
  const local = new VectorSpace(arena, adjoint ? part.own.cols : part.own.rows, part.own.field);
  const applyFused: Product["applyFused"] & object = (x, y, alpha, beta, z, w) => {
    // y·w can be summed in two parts, but y·y cannot.
    const other = w === y ? undefined : w;
    const addReceived = send(x);
    const inside = own.applyFused(x, y, alpha, beta, z, other);
    const outside = addReceived(alpha, y, other);
    return w === y ? local.dot(y, y) : inside + outside;
  };
  return { apply: (x, y) => void applyFused(x, y, 1, 0), applyFused };
}
