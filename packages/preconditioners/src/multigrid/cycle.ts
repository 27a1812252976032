import { splitRange } from "@krylov/kernels";
import type { Arena, Product } from "@krylov/core";
import { adjointCsr, csrProduct, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import type { CsrData } from "@krylov/kernels/sparse";
import { attachFactors, trianglesOf, triangularSolve } from "@krylov/kernels/triangular";
import { vectorKernels } from "@krylov/kernels/vector";
import type { Hierarchy } from "./hierarchy.js";

/** Writes an approximate solution of a level's system into x, and returns x·w if w is given. */
type Solve = (b: Float64Array, x: Float64Array, w?: Float64Array) => number;

/** The work of a W-cycle stays linear while each level has well under half the entries of the last. */
const SECOND_VISIT = 0.4;

function copyOf(arena: Arena, { rowPointers, columnIndices, values, ...shape }: CsrData): CsrData {
  return {
    ...shape,
    rowPointers: arena.copy(rowPointers),
    columnIndices: arena.copy(columnIndices),
    values: arena.copy(values),
  };
}

/**
 * A cycle from level `depth` down, for A = L + I + U: a forward Gauss-Seidel sweep, the coarse
 * correction and a backward sweep. With `twice`, a second cycle works on the residual of the first.
 */
function attachLevel(
  arena: Arena,
  hierarchy: Hierarchy,
  depth: number,
  cycle: "V" | "W",
  twice: boolean,
): Solve {
  const { levels, coarsest } = hierarchy;
  const { A, P } = levels[depth];
  const { combine, dot } = arena.kernels(vectorKernels);
  const split = splitRange(A.rows);
  if (!P && coarsest) {
    const { apply } = attachFactors(arena, coarsest);
    return (b, x, w) => (apply(b, x), w ? dot(split, 1, x, w)[0] : 0);
  }

  const staged = stageCsr(arena, A);
  const { lower, diagonal: t, upper } = trianglesOf(arena, staged);
  releaseCsr(arena, staged);
  const forward = triangularSolve(arena, copyOf(arena, lower), "lower");
  const backward = triangularSolve(arena, copyOf(arena, upper), "upper");
  if (!P) return (b, x, w) => (forward(b, x), backward(x, x, w));

  const [L, U] = [csrProduct(arena, lower), csrProduct(arena, upper)];
  const stagedP = stageCsr(arena, P);
  const restrict = csrProduct(arena, adjointCsr(arena, stagedP));
  const prolong = csrProduct(arena, stagedP);
  const cheap = levels[depth + 1].A.values.length <= SECOND_VISIT * A.values.length;
  const coarse = attachLevel(arena, hierarchy, depth + 1, cycle, cycle === "W" && cheap);
  const [residual, correction] = [arena.float64(P.cols), arena.float64(P.cols)];

  const once: Solve = (b, x, w) => {
    forward(b, x);
    // (I + L)·x = b leaves the residual −U·x.
    U(x, t, -1, 0);
    restrict(t, residual, 1, 0);
    coarse(residual, correction);
    prolong(correction, x, 1, 1, x);
    L(x, t, -1, 1, b);
    return backward(t, x, w);
  };
  if (!twice) return once;

  const [r, e] = [arena.float64(A.rows), arena.float64(A.rows)];
  return (b, x) => {
    once(b, x);
    // (I + U)·x = t leaves the residual b − t − L·x.
    combine(split, 0, r, 1, b, -1, t);
    L(x, r, -1, 1, r);
    once(r, e);
    combine(split, 0, x, 1, x, 1, e);
    return 0;
  };
}

/** One multigrid cycle on the arena's kernels. */
export function attachCycle(arena: Arena, hierarchy: Hierarchy, cycle: "V" | "W"): Product {
  const solve = attachLevel(arena, hierarchy, 0, cycle, false);
  const { multiplyDot } = arena.kernels(vectorKernels);
  const scale = arena.hold(hierarchy.scale);
  const split = splitRange(scale.length);
  const b = arena.float64(scale.length);
  const applyDot = (x: Float64Array, y: Float64Array): number => {
    multiplyDot(split, 0, b, scale, x);
    const energy = solve(b, y, b);
    multiplyDot(split, 0, y, scale, y);
    return energy;
  };
  return { apply: (x, y) => void applyDot(x, y), applyDot };
}
