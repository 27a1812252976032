// Iterative refinement, which makes a solve accurate entry by entry (Skeel, 1980).
import { KrylovError, VectorSpace } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import { symbolicKernels } from "@krylov/kernels/symbolic";
import { vectorKernels } from "@krylov/kernels/vector";
import type { Factors } from "./factors.js";

/** A backward error that is no worse than the rounding of a residual. */
const ACCURATE = 16 * Number.EPSILON;
const MOST_STEPS = 10;
const MOST_DIRECTIONS = 30;
/** Where A is singular, a scaled residual above this share of b shows that there is no solution. */
const INCONSISTENT = 1e-4;
/** One below this share is the rounding of b, gathered in the rows whose pivots were replaced. */
const CONSISTENT = 1e-11;

type Residual = (x: Float64Array, b: Float64Array, r: Float64Array) => number;

/** The scales of the factors in the order of A, for each number of a vector. */
function spread(
  arena: Arena,
  scales: Float64Array,
  order: Int32Array,
  width: number,
): Float64Array {
  const all = arena.float64(width * order.length);
  for (let v = 0; v < order.length; v++) {
    all[width * order[v]] = all[width * (order[v] + 1) - 1] = scales[v];
  }
  return all;
}

/**
 * Factors with replaced pivots differ from A by a matrix of low rank, which a few steps of GCR make up
 * for. It works in the scaled units, and stops at a direction that A maps to rounding errors.
 */
function correctLowRank(
  arena: Arena,
  F: Factors,
  residual: Residual,
  b: Float64Array,
  x: Float64Array,
): void {
  const { rowScales, rowOrder, columnScales, columnOrder, width } = F.factored.factors;
  const space = new VectorSpace(arena, b.length);
  const { multiplyDot } = arena.kernels(vectorKernels);
  const weights = spread(arena, rowScales, rowOrder, width);
  const units = spread(arena, columnScales, columnOrder, width).map((scale) => 1 / scale);
  const [sizes, zero, r, scaled] = [
    arena.copy(units),
    space.create(),
    space.create(),
    space.create(),
  ];
  const times = (out: Float64Array, d: Float64Array, v: Float64Array): number => {
    multiplyDot(splitRange(v.length), 0, out, d, v);
    return space.norm(out);
  };
  space.zero(zero);

  const directions: [Float64Array, Float64Array][] = [];
  const size = times(scaled, weights, b);
  const unsolvedShare = (): number => {
    residual(x, b, r);
    return times(scaled, weights, r) / size;
  };
  const most = Math.min(MOST_DIRECTIONS, 2 * F.info.perturbed + 2);
  while (unsolvedShare() > CONSISTENT && directions.length < most) {
    const [z, q] = [space.create(), space.create()];
    F.apply(r, z);
    residual(z, zero, r);
    times(q, weights, r); // q = −R·A·z
    const before = times(scaled, sizes, z);
    for (const [earlier, image] of directions) {
      const overlap = space.dot(image, q);
      space.axpy(q, -overlap, image);
      space.axpy(z, -overlap, earlier);
    }
    const length = space.norm(q);
    if (!(length > ACCURATE * Math.max(before, times(scaled, sizes, z)))) break;
    space.scale(q, 1 / length, q);
    space.scale(z, 1 / length, z);
    directions.push([z, q]);
    unsolvedShare();
    space.axpy(x, -space.dot(q, scaled), z); // x ← x + α·z, with the least ‖R·(b − A·x)‖
  }

  if (unsolvedShare() > INCONSISTENT) {
    throw new KrylovError(
      "bad-pivot",
      "A is singular up to rounding, and b is not in its range, so A·x = b has no solution. " +
        "Use lstsq for the x that comes closest.",
      { argument: "b" },
    );
  }
}

/** A⁻¹·b in an array of the arena, for a staged A and its factors. */
export function refinedSolution(
  arena: Arena,
  A: CsrData,
  F: Factors,
  b: Float64Array,
): Float64Array {
  const { backwardError } = arena.kernels(symbolicKernels);
  const rows = [A.rows, A.rowPointers, A.columnIndices, A.values, widthOf(A.field)] as const;
  const residual: Residual = (x, b, r) => backwardError(...rows, x, b, r);
  const space = new VectorSpace(arena, b.length);
  let [x, trial] = [space.create(), space.create()];
  const r = space.create();
  F.apply(b, x);
  let error = residual(x, b, r);
  if (error === Infinity) {
    const message = "The solution is too large for double precision. Scale A or b.";
    throw new KrylovError("non-finite", message, { argument: "b" });
  }
  for (let step = 0; step < MOST_STEPS && error > ACCURATE; step++) {
    F.apply(r, trial);
    space.axpy(trial, 1, x); // x + A⁻¹·(b − A·x)
    const next = residual(trial, b, r);
    const isSlow = next > error / 2;
    if (next < error) [x, trial, error] = [trial, x, next];
    if (isSlow) break;
  }
  if (F.info.perturbed > 0 && error > ACCURATE) correctLowRank(arena, F, residual, b, x);
  return x;
}
