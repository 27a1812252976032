import { Arena } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { runToEnd, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { orderingKernels } from "@krylov/kernels/ordering";
import { inParts, nextPart, PAUSE_WORK, rowsOf } from "@krylov/kernels/portable";
import { stageCsr } from "@krylov/kernels/sparse";
import { balancing } from "./equilibrate.js";
import type { Scaling } from "./equilibrate.js";
import { squareEntries } from "./graph.js";

/** The result of {@link weightedMatching}. The scales are indexed as the rows and columns of A. */
export interface Matching extends Scaling {
  /** `rowOrder[j]` is the row of A that moves to place j. */
  readonly rowOrder: Int32Array;
  /** The nonzeros on the new diagonal. Fewer than n mean that A is singular whatever its values. */
  readonly structuralRank: number;
}

/** Potentials that spread wider than this would let scaled vectors overflow. */
const WIDEST_SPREAD = 200;

const PHASE = "matching";

/** The matching and the potentials, as the kernels describe them. */
interface Assignment {
  readonly u: Float64Array;
  readonly v: Float64Array;
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
}

function* assign(arena: Arena, A: CsrData, bias: number): Work<Assignment> {
  const { augmentRows, findCosts, matchTight } = arena.kernels(orderingKernels);
  const { rows: n, columnIndices } = A;
  const costs = arena.allocate<Float64Array>(Float64Array, columnIndices.length);
  const [u, v, distance] = [0, 1, 2].map(() =>
    arena.allocate<Float64Array>(Float64Array, n).fill(Infinity),
  );
  const [rowOf, columnOf] = [0, 1].map(() => arena.allocate<Int32Array>(Int32Array, n).fill(-1));
  yield* inParts(PHASE, n, 3 * costs.length, (from, to) =>
    findCosts(from, to, rowsOf(A), widthOf(A.field), Math.log(bias), costs, u, v),
  );
  const C = rowsOf({ ...A, values: costs });
  // Diagonal entries go first, so that among equally good matchings A keeps its own.
  for (const diagonalOnly of [true, false]) {
    yield* inParts(PHASE, n, costs.length, (from, to) =>
      matchTight(from, to, C, diagonalOnly, u, v, rowOf, columnOf),
    );
  }
  const search = arena.allocate<Int32Array>(Int32Array, 4 * n);
  for (let row = 0, done = 0, paused = 0; row < n;) {
    const allowed = nextPart(done);
    row = augmentRows(row, n, allowed, C, u, v, rowOf, columnOf, distance, search);
    done += allowed;
    if (done - paused < PAUSE_WORK / 2) continue;
    paused = done;
    yield { phase: PHASE, share: row / n };
  }
  return { u, v, rowOf, columnOf };
}

function mean(w: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < w.length; i++) sum += w[i];
  return sum / w.length;
}

/** exp(w + offset), unless w lies too far from its mean. */
function exponentials(w: Float64Array, middle: number, offset: number): Float64Array | undefined {
  const result = new Float64Array(w.length);
  for (let i = 0; i < w.length; i++) {
    if (!(Math.abs(w[i] - middle) < WIDEST_SPREAD)) return undefined;
    result[i] = Math.exp(w[i] + offset);
  }
  return result;
}

/** The scales exp(u) and exp(v), brought to a common size, unless they are extreme. */
function scalingOf({ u, v }: Assignment): Scaling | undefined {
  const [meanU, meanV] = [mean(u), mean(v)];
  const rowScale = exponentials(u, meanU, (meanV - meanU) / 2);
  const columnScale = exponentials(v, meanV, (meanU - meanV) / 2);
  return rowScale && columnScale && { rowScale, columnScale };
}

/**
 * Places the rows that are left over, and returns their number. Such a row stays where it is if it
 * can, and otherwise takes any free place.
 */
function placeLeftovers({ rowOf, columnOf }: Assignment): number {
  let leftovers = 0;
  for (let i = 0; i < rowOf.length; i++) {
    if (columnOf[i] >= 0) continue;
    leftovers++;
    if (rowOf[i] < 0) columnOf[i] = rowOf[i] = i;
  }
  for (let i = 0, j = 0; leftovers > 0 && i < rowOf.length; i++) {
    if (columnOf[i] >= 0) continue;
    while (rowOf[j] >= 0) j++;
    rowOf[j] = i;
  }
  return leftovers;
}

/** The bias for a factorization: moving rows spoils a symmetric pattern, which costs much fill. */
export const DIAGONAL_BIAS = 20;

/** {@link weightedMatching} for checked entries, of which the diagonal ones count `bias` times. */
export function* matchRows(A: CsrData, bias: number = 1): Work<Matching> {
  const arena = new Arena();
  try {
    const assignment = yield* assign(arena, stageCsr(arena, A), bias);
    const structuralRank = A.rows - placeLeftovers(assignment);
    const scaling = (structuralRank === A.rows && scalingOf(assignment)) || (yield* balancing(A));
    return { rowOrder: assignment.rowOf.slice(), ...scaling, structuralRank };
  } finally {
    arena.dispose();
  }
}

/**
 * The order of the rows that gives the diagonal the largest product of moduli, with scales that make
 * those entries 1 and no other larger. If A is structurally singular, or such scales would be
 * extreme, the scales are those of {@link equilibrate}.
 *
 * @example
 * const { rowOrder, rowScale, columnScale } = weightedMatching(A);
 */
export function weightedMatching(A: MatrixLike): Matching {
  return runToEnd(matchRows(squareEntries(A, "weightedMatching")));
}
