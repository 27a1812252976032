import type { Arena } from "@krylov/kernels";
import { gramProducts } from "@krylov/kernels/gram";
import type { FusedProduct } from "@krylov/kernels/sparse";
import { VectorSpace } from "../space/vector-space.js";
import type { CsrData, Product, Products } from "./types.js";

/** Below this many entries, a matrix and its transpose both stay in the cache. */
const CACHED_ENTRIES = 200_000;

/** Whether one copy of the rows, with scattered sums, beats two sliced copies and their set-up. */
export function suitsOneCopy({ rows, cols, field, values }: CsrData): boolean {
  const least = Math.max(CACHED_ENTRIES, 16 * Math.min(rows, cols), 4 * Math.max(rows, cols));
  return field === "real" && values.length >= least;
}

/** The products with a staged real matrix, from its rows as they are. */
export function oneCopy(arena: Arena, tall: CsrData): Products {
  const { apply, shares, scatter, sweep } = gramProducts(arena, tall);
  const space = new VectorSpace(arena, tall.cols);
  const ones = shares.map(() => 1);
  /** The vector whose product with Aᵀ the last pass left in the shares. */
  let swept: Float64Array | undefined;

  const summed =
    (twice: boolean): FusedProduct =>
    (x, y, alpha, beta, z, w) => {
      if (twice || x !== swept) scatter(x, twice);
      swept = undefined;
      if (z) space.scale(y, beta, z);
      else space.zero(y);
      space.accumulate(y, alpha, shares, ones);
      return w ? space.dot(y, w) : 0;
    };
  const forward: Product = {
    apply(x, y) {
      swept = undefined;
      apply(x, y);
    },
    applyAhead: (x, y, alpha, beta) => sweep(x, (swept = y), alpha, beta),
  };
  const applyFused = summed(false);
  const adjoint: Product = { apply: (x, y) => void applyFused(x, y, 1, 0), applyFused };
  return { forward, adjoint, normal: summed(true) };
}

/** {@link oneCopy} for a tall matrix that suits it. */
export function tallProducts(arena: Arena, staged: CsrData): Products | undefined {
  return staged.rows > staged.cols && suitsOneCopy(staged) ? oneCopy(arena, staged) : undefined;
}
