import type { Arena, CsrData, Product } from "@krylov/core";
import { splitRange } from "@krylov/kernels";
import { csrProduct, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import { trianglesOf, triangularSolve } from "@krylov/kernels/triangular";
import { vectorKernels } from "@krylov/kernels/vector";
import { attachCycle, SECOND_VISIT } from "@krylov/preconditioners/internal";
import { attachGathered } from "../gather.js";
import { attachCoupling, attachDistributed } from "../halo.js";
import type { Part } from "../part.js";
import type { DistributedHierarchy } from "./hierarchy.js";

/** Writes an approximate solution of a level's system into x. */
type Solve = (b: Float64Array, x: Float64Array) => void;

export function copyOf(
  arena: Arena,
  { rowPointers, columnIndices, values, ...shape }: CsrData,
): CsrData {
  return {
    ...shape,
    rowPointers: arena.copy(rowPointers),
    columnIndices: arena.copy(columnIndices),
    values: arena.copy(values),
  };
}

/**
 * Splits A = L + I + U + E, where L and U are the triangles of this rank's block. E holds the
 * couplings between ranks, and what the diagonal lacks of 1 in the rows where the smoother raised it.
 * `lower` and `upper` give t = b − (L + E)·x and t = −(U + E)·x.
 */
function attachSplitting(
  arena: Arena,
  A: Part,
): {
  forward: Solve;
  backward: Solve;
  lower(x: Float64Array, t: Float64Array, b: Float64Array): void;
  upper(x: Float64Array, t: Float64Array): void;
} {
  const staged = stageCsr(arena, A.own);
  const { lower, diagonal, upper } = trianglesOf(arena, staged);
  releaseCsr(arena, staged);
  const raisedRows = A.borderRows.filter((row) => diagonal[row] > 0 && diagonal[row] < 1 - 1e-12);
  const lacks = Float64Array.from(raisedRows, (row) => 1 - diagonal[row]);
  arena.release(diagonal);
  const forward = triangularSolve(arena, copyOf(arena, lower), "lower");
  const backward = triangularSolve(arena, copyOf(arena, upper), "upper");
  const send = attachCoupling(arena, A, false);
  const residual = (
    triangle: CsrData,
  ): ((x: Float64Array, t: Float64Array, b?: Float64Array) => void) => {
    const product = csrProduct(arena, triangle);
    return (x, t, b) => {
      const addReceived = send(x);
      product(x, t, -1, b ? 1 : 0, b);
      addReceived(-1, t);
      for (let k = 0; k < lacks.length; k++) t[raisedRows[k]] += lacks[k] * x[raisedRows[k]];
    };
  };
  return { forward, backward, lower: residual(lower), upper: residual(upper) };
}

/**
 * A cycle from level `depth` down: a forward Gauss-Seidel sweep on each rank, the coarse correction
 * and a backward sweep. With `twice`, a second cycle works on the residual of the first.
 */
function attachLevel(
  arena: Arena,
  hierarchy: DistributedHierarchy,
  depth: number,
  cycle: "V" | "W",
  twice: boolean,
): Solve {
  const { levels, gathered } = hierarchy;
  const { A, P, entries } = levels[depth];
  if (!P && gathered) return attachGathered(arena, A, attachCycle(arena, gathered, cycle)).apply;

  const { forward, backward, lower, upper } = attachSplitting(arena, A);
  const t = arena.float64(A.own.rows);
  if (!P) return (b, x) => (forward(b, x), lower(x, t, b), backward(t, x));

  const restrict = attachDistributed(arena, P, true);
  const prolong = attachDistributed(arena, P, false);
  const cheap = levels[depth + 1].entries <= SECOND_VISIT * entries;
  const coarse = attachLevel(arena, hierarchy, depth + 1, cycle, cycle === "W" && cheap);
  const [residual, correction] = [arena.float64(P.own.cols), arena.float64(P.own.cols)];
  const once: Solve = (b, x) => {
    forward(b, x); // (I + L)·x = b
    upper(x, t); // t = b − A·x
    restrict.apply(t, residual);
    coarse(residual, correction);
    prolong.applyFused(correction, x, 1, 1, x);
    lower(x, t, b);
    backward(t, x); // (I + U)·x = b − (L + E)·x
  };
  if (!twice) return once;

  const { combine } = arena.kernels(vectorKernels);
  const split = splitRange(A.own.rows);
  const [r, e] = [arena.float64(A.own.rows), arena.float64(A.own.rows)];
  return (b, x) => {
    once(b, x);
    combine(split, 0, e, 1, b, -1, t);
    lower(x, r, e); // r = b − t − (L + E)·x = b − A·x
    once(r, e);
    combine(split, 0, x, 1, x, 1, e);
  };
}

/** One multigrid cycle across the ranks, on the arena's kernels. */
export function attachDistributedCycle(
  arena: Arena,
  hierarchy: DistributedHierarchy,
  cycle: "V" | "W",
): Product {
  const solve = attachLevel(arena, hierarchy, 0, cycle, false);
  const { multiplyDot } = arena.kernels(vectorKernels);
  const scale = arena.hold(hierarchy.scale);
  const split = splitRange(scale.length);
  const b = arena.float64(scale.length);
  return {
    apply(x, y) {
      multiplyDot(split, 0, b, scale, x);
      solve(b, y);
      multiplyDot(split, 0, y, scale, y);
    },
  };
}
