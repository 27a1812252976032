import { KrylovError } from "@krylov/core";
import type { Columns } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { Arena } from "@krylov/kernels";
import {
  block,
  choleskyInPlace,
  part,
  solveTriangular,
  symmetricUpdate,
  transposed,
} from "@krylov/kernels/blocked";
import type { Block } from "@krylov/kernels/blocked";
import { newBlock, readRows } from "./blocks.js";
import { Pace, SLICE } from "./pace.js";

/** The columns that are eliminated between two pauses. */
const PANEL = 128;

/** AᴴA or AAᴴ of a dense matrix, as a real matrix on interleaved vectors if A is complex. */
export class DenseNormal {
  /** The roots of the diagonal, one for each column or row of A. */
  readonly lengths: Float64Array;
  /** Its lower triangle. */
  private readonly G: Block;

  private constructor(G: Block, width: number) {
    this.G = G;
    this.lengths = new Float64Array(G.rows / width).map((_, j) =>
      Math.sqrt(G.values[width * j * (G.rows + 1)]),
    );
  }

  /** Forms it for unit·A, whose values the kernels can reach. */
  static *of(arena: Arena, A: Columns, unit: number, ofRows: boolean): Work<DenseNormal> {
    const width = widthOf(A.field);
    const scratch = new Arena(arena.backend);
    try {
      const isReady = width === 1 && unit === 1;
      const real = isReady
        ? block(A.values, A.rows, A.cols)
        : newBlock(scratch, width * A.rows, width * A.cols);
      if (!isReady) readRows(A, new Float64Array(real.cols).fill(unit), 0, real);
      const B = ofRows ? real : transposed(real);
      const G = newBlock(arena, B.rows, B.rows);
      const perColumn = B.rows ** 2 / 2;
      const pace = new Pace("forming the normal matrix", B.cols * perColumn);
      const band = 128 * Math.ceil(SLICE / perColumn / 128);
      for (let j = 0; j < B.cols; j += band) {
        const count = Math.min(band, B.cols - j);
        symmetricUpdate(arena, G, part(B, 0, j, B.rows, count), { add: true });
        yield* pace.spend(count * perColumn);
      }
      return new DenseNormal(G, width);
    } finally {
      scratch.dispose();
    }
  }

  /** Factors F·G·F + diag(d) by Cholesky's method; `solve` works in place. */
  *factor(
    arena: Arena,
    F: Float64Array,
    d: Float64Array,
  ): Work<{ solve(y: Float64Array): void; release(): void }> {
    const n = this.G.rows;
    const L = block(arena.copy(this.G.values), n, n);
    for (let j = 0; j < n; j++) {
      for (let i = j; i < n; i++) L.values[j * n + i] *= F[i] * F[j];
      L.values[j * n + j] += d[j];
    }
    const pace = new Pace("factoring", n ** 3 / 6);
    for (let k = 0; k < n; k += PANEL) {
      const size = Math.min(PANEL, n - k);
      const [rest, next] = [n - k - size, k + size];
      const [corner, below] = [part(L, k, k, size, size), part(L, next, k, rest, size)];
      if (choleskyInPlace(arena, corner) < size)
        throw new KrylovError("bad-pivot", "The normal matrix is singular to rounding.");
      solveTriangular(arena, corner, transposed(below));
      symmetricUpdate(arena, part(L, next, next, rest, rest), below, { alpha: -1, add: true });
      yield* pace.spend((size * rest * rest) / 2);
    }
    return {
      release: () => arena.release(L.values),
      solve(y) {
        solveTriangular(arena, L, block(y, n, 1));
        solveTriangular(arena, transposed(L), block(y, n, 1), { upper: true });
      },
    };
  }
}
