// A block sweep as one sparse triangular solve with two unknowns for each row of A.
//
// With the diagonal blocks factored as D = (I + L̂)Δ(I + Û), the forward sweep (D + ωL)y = x is
//
//     u + L̂u + ωLy = x,     y + Ûy − Δ⁻¹u = 0.
//
// This is lower triangular if each block lists its u forwards, then its y backwards. The backward
// sweep (D + ωU)z = Dy is upper triangular with z in the places of u, and v in those of y:
//
//     v + L̂v + ωUz = 0,     z + Ûz − Δ⁻¹v = Δ⁻¹u.
//
// So the kernels for triangular factors run block SSOR, its adjoint and its complex form unchanged.
import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import type { Arrangement } from "@krylov/kernels/triangular";
import { CsrMatrix } from "@krylov/sparse";
import { arrange } from "../factorization/arrange.js";
import { completeTriangles } from "../factorization/ilu.js";
import type { Factored } from "../factorization/on-pattern.js";
import { unlessOverflowed } from "../factorization/report.js";
import { luByThreshold } from "../factorization/threshold-lu.js";
import { emptyLike, select } from "./parts.js";
import type { Sweeps } from "./sweeps.js";

/** Complete factors of the diagonal blocks, in which no pivot leaves its block. */
function* factorBlocks(A: CsrData, blocks: Int32Array): Work<Factored> {
  const D = select(A, (i, j) => blocks[i] === blocks[j]);
  const factored = yield* completeTriangles(D);
  const { rows, columns } = factored.factors.arranged ?? {};
  if (rows?.order.every((i, p) => blocks[i] === blocks[columns?.order[p] ?? p])) return factored;
  // The matching paired the leftovers of structurally singular blocks.
  return unlessOverflowed(
    yield* luByThreshold(D, { dropTolerance: 0, pivotTolerance: 0.1 }),
    "a block",
  );
}

/** For each pivot, the place of its u and of its y. */
function placesOf(blockOf: Int32Array): [Int32Array, Int32Array] {
  const starts = new Int32Array(blockOf.length + 1);
  for (const block of blockOf) starts[block + 1] += 2;
  for (let b = 1; b < starts.length; b++) starts[b] += starts[b - 1];
  const next = starts.slice();
  const u = blockOf.map((b) => next[b]++);
  return [u, blockOf.map((b, p) => starts[b] + starts[b + 1] - 1 - u[p])];
}

/** A part of a triangle: factor·T, whose entry (p, q) goes to (rowPlaces[p], columnPlaces[q]). */
type Piece = [T: CsrData, factor: number, rowPlaces: Int32Array, columnPlaces: Int32Array];

function assemble(pieces: readonly Piece[]): CsrData {
  const { rows, field } = pieces[0][0];
  const width = widthOf(field);
  const total = pieces.reduce((sum, [T]) => sum + T.columnIndices.length, 0);
  const [i, j, v] = [new Int32Array(total), new Int32Array(total), new Float64Array(width * total)];
  let count = 0;
  for (const [T, factor, rowPlaces, columnPlaces] of pieces) {
    for (let p = 0, k = 0; p < rows; p++) {
      for (; k < T.rowPointers[p + 1]; k++, count++) {
        i[count] = rowPlaces[p];
        j[count] = columnPlaces[T.columnIndices[k]];
        for (let c = 0; c < width; c++) v[width * count + c] = factor * T.values[width * k + c];
      }
    }
  }
  return CsrMatrix.fromTriplets(2 * rows, 2 * rows, i, j, v, field);
}

/** Block SSOR if `symmetric`, else block SOR. `blocks` numbers the block of each unknown. */
export function* blockSweeps(
  A: CsrData,
  blocks: Int32Array,
  omega: number,
  symmetric: boolean,
): Work<Sweeps> {
  const { rows: n, field } = A;
  const width = widthOf(field);
  const { factors, replacedPivots } = yield* factorBlocks(A, blocks);
  const {
    lower: L = emptyLike(A),
    inverseDiagonal: values,
    upper: U = emptyLike(A),
    arranged,
  } = factors;
  const counting = new Int32Array(n + 1).map((_, p) => p);
  const same = { order: counting.subarray(0, n), scale: new Float64Array(n).fill(1) };
  const { rows, columns } = arranged ?? { rows: same, columns: same };
  const pivots = { ...emptyLike(A), rowPointers: counting, columnIndices: same.order, values };
  const blockOf = rows.order.map((i) => blocks[i]);
  const [u, y] = placesOf(blockOf);
  const B = yield* arrange(A, arranged);
  const before = select(B, (p, q) => blockOf[q] < blockOf[p]);

  const lower = assemble([
    [L, 1, u, u],
    [before, omega, u, y],
    [U, 1, y, y],
    [pivots, -1, y, u],
  ]);
  const upper = symmetric
    ? assemble([
        [L, 1, y, y],
        [select(B, (p, q) => blockOf[q] > blockOf[p]), omega, y, u],
        [U, 1, u, u],
        [pivots, -1, u, y],
      ])
    : emptyLike(lower);
  const inverseDiagonal = new Float64Array(2 * width * n);
  for (let p = 0; p < n; p++) {
    if (!symmetric) inverseDiagonal[width * y[p]] = omega;
    for (let c = 0; symmetric && c < width; c++) {
      inverseDiagonal[width * u[p] + c] = omega * (2 - omega) * values[width * p + c];
    }
  }

  const embed = (side: Arrangement, places: Int32Array): Arrangement => {
    const [order, scale] = [new Int32Array(n), new Float64Array(n)];
    for (let p = 0; p < n; p++) {
      order[side.order[p]] = places[p];
      scale[side.order[p]] = side.scale[p];
    }
    return { order, scale };
  };
  const input = embed(rows, u);
  const middle = { order: input.order, scale: same.scale };
  const embedding = { input, middle, output: embed(columns, symmetric ? u : y) };
  return { factors: { lower, inverseDiagonal, upper }, embedding, replacedPivots };
}
