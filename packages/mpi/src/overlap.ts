// Additive Schwarz: each rank's block grows by some layers of its neighbours' rows.
import type { Arena, CsrData, Product } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { haloKernels } from "@krylov/kernels/halo";
import { packRows, unpackRows } from "./global-rows.js";
import { pieces, planHalo } from "./halo.js";
import type { Halo } from "./halo.js";
import { shareIn } from "./part.js";
import type { Part } from "./part.js";
import { placeIn, union } from "./split.js";

/** A layer is left out if the ranks would then add more than this many times A's unknowns, and more than a few. */
const GROWTH = 2;
const FEW_ADDED = 10_000;

export interface Overlap {
  /** The rows and columns of this rank and of the added unknowns, in the order of the whole matrix. */
  readonly block: CsrData;
  /** How many of the added unknowns come before this rank's own. */
  readonly before: number;
  readonly halo: Halo;
}

/** The packed rows of the unknowns that `halo` borrows, by the rank that holds them. */
function fetchRows(A: Part, { peers, lent, lentCounts }: Halo): Float64Array[] {
  const lists = A.offsets.slice(1).map((): Float64Array => new Float64Array());
  let end = 0;
  peers.forEach(
    (peer, k) => (lists[peer] = packRows(A, lent.subarray(end, (end += lentCounts[k])))),
  );
  return A.channel.allToAll(lists);
}

/** This rank's block, grown by the unknowns within `layers` couplings of it. All ranks call it. */
export function overlapOf(A: Part, layers: number): Overlap {
  const { channel, offsets } = A;
  const { field } = A.own;
  const { offset, count } = shareIn(channel, offsets);
  const isOwn = (column: number): boolean => column >= offset && column < offset + count;
  const mostAdded = Math.max(FEW_ADDED, GROWTH * offsets[channel.size]);
  let added: Int32Array = new Int32Array();
  let halo = planHalo(channel, added, offsets);
  let lists = fetchRows(A, halo);
  for (let layer = 0, reached = A.ghosts; layer < layers; layer++) {
    if (layer > 0) {
      const { columnIndices } = unpackRows(lists, { rows: added.length, cols: 0, field });
      reached = union(added, columnIndices).filter((column) => !isOwn(column));
    }
    if (channel.total(reached.length) > mostAdded) break;
    added = reached;
    halo = planHalo(channel, added, offsets);
    lists = fetchRows(A, halo);
  }

  lists[channel.rank] = packRows(A);
  const before = placeIn(added, offset);
  const size = count + added.length;
  const block = unpackRows(lists, { rows: size, cols: size, field }, (column) => {
    if (isOwn(column)) return before + column - offset;
    const k = placeIn(added, column);
    return added[k] !== column ? -1 : k < before ? k : count + k;
  });
  return { block, before, halo };
}

/**
 * Applies `local`, an approximate inverse of the grown block. `fetch` gives it x at the added
 * unknowns, and not zeros. `sum` adds its results there to their ranks' results. With both, a
 * Hermitian `local` gives a Hermitian M. With `fetch` alone, M converges faster (Cai and Sarkis,
 * 1999), and with `sum` alone it is the adjoint of that.
 */
export function attachOverlapped(
  arena: Arena,
  { channel, own }: Part,
  { block, before, halo }: Overlap,
  local: Product,
  { fetch, sum }: { fetch: boolean; sum: boolean },
): Product {
  const width = widthOf(own.field);
  const { pick, spread } = arena.kernels(haloKernels);
  const places = arena.hold(halo.lent);
  const lent = arena.float64(width * places.length);
  const lentPieces = pieces(lent, halo.lentCounts, width);
  const lower = halo.peers.filter((peer) => peer < channel.rank).length;
  const [input, output] = [0, 1].map(() => {
    const all = arena.float64(width * block.rows);
    const borrowed = pieces(all, halo.borrowedCounts.toSpliced(lower, 0, own.rows), width);
    return {
      all,
      own: all.subarray(width * before, width * (before + own.rows)),
      borrowed: borrowed.toSpliced(lower, 1),
    };
  });
  return {
    apply(x, y) {
      if (fetch) {
        pick(places.length, width, places, x, lent);
        channel.swap("halo", halo.peers, lentPieces, input.borrowed)();
      }
      input.own.set(x);
      local.apply(input.all, output.all);
      y.set(output.own);
      if (!sum) return;
      channel.swap("halo", halo.peers, output.borrowed, lentPieces)();
      spread(places.length, width, places, 1, lent, y);
    },
  };
}
