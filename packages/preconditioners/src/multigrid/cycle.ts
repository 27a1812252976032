// For a level's matrix L + I + Lᵀ, a backward Gauss-Seidel sweep, the correction from the range of P
// and a forward sweep together apply
//
//   (I + L)⁻¹·(I + Qᵀ·C·Q)·(I + Lᵀ)⁻¹,  where Q = −Pᵀ·L and C is the solve on the next level.
//
// So a cycle needs no product with the matrix itself.
import type { Arena, Product } from "@krylov/core";
import { splitRange } from "@krylov/kernels";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { rowsOf } from "@krylov/kernels/portable";
import { stageCsr } from "@krylov/kernels/sparse";
import { triangularKernels } from "@krylov/kernels/triangular";
import { vectorKernels } from "@krylov/kernels/vector";
import type { Hierarchy } from "./hierarchy.js";

/** Writes an approximate solution of a level's system into x. On the finest level x may be b. */
type Solve = (b: Float64Array, x: Float64Array) => void;

/** The work of a W-cycle stays linear while each level has well under half the entries of the last. */
export const SECOND_VISIT = 0.4;

/** x += Qᵀ·C·Q·x on level `depth`. */
function attachCorrection(
  arena: Arena,
  hierarchy: Hierarchy,
  depth: number,
  cycle: "V" | "W",
): (x: Float64Array) => void {
  const [level, next] = hierarchy.levels.slice(depth);
  if (!level.Q) return () => undefined;
  const { prolong, restrict } = arena.kernels(multigridKernels);
  const Q = rowsOf(stageCsr(arena, level.Q));
  const twice = cycle === "W" && next.entries <= SECOND_VISIT * level.entries;
  const coarse = attachLevel(arena, hierarchy, depth + 1, cycle, twice);
  const [residual, correction] = [arena.float64(next.rows), arena.float64(next.rows)];
  return (x) => {
    restrict(next.rows, Q, x, residual);
    coarse(residual, correction);
    prolong(next.rows, Q, correction, x);
  };
}

/** A cycle from level `depth` down. With `twice`, a second one works on the residual of the first. */
function attachLevel(
  arena: Arena,
  hierarchy: Hierarchy,
  depth: number,
  cycle: "V" | "W",
  twice: boolean,
): Solve {
  const { levels, coarsest } = hierarchy;
  const { rows, L, Q } = levels[depth];
  if (!Q && coarsest) return coarsest.attach(arena).apply;
  // A solve takes few cycles, so laying the sweeps out would cost as much as it saves.
  const { realSweep, transposedSweep } = arena.kernels(triangularKernels);
  const lower = rowsOf(stageCsr(arena, L));
  const forward: Solve = (b, x) => realSweep(rows, false, ...lower, undefined, b, x);
  const backward: Solve = (b, x) => transposedSweep(rows, ...lower, undefined, b, x);
  const correct = attachCorrection(arena, hierarchy, depth, cycle);
  if (!twice) {
    return (b, x) => {
      backward(b, x);
      correct(x);
      forward(x, x);
    };
  }

  const { combine } = arena.kernels(vectorKernels);
  const [split, t] = [splitRange(rows), arena.float64(rows)];
  return (b, x) => {
    backward(b, t);
    correct(t);
    forward(t, x);
    // With (I + L)·x = t, the residual is r = b − t + x − (I + Lᵀ)·x.
    combine(split, 0, t, 1, x, -1, t);
    combine(split, 0, t, 1, t, 1, b);
    backward(t, t);
    combine(split, 0, t, 1, t, -1, x); // t = (I + Lᵀ)⁻¹·r
    correct(t);
    forward(t, t);
    combine(split, 0, x, 1, x, 1, t);
  };
}

/** One multigrid cycle on the arena's kernels. */
export function attachCycle(arena: Arena, hierarchy: Hierarchy, cycle: "V" | "W"): Product {
  const solve = attachLevel(arena, hierarchy, 0, cycle, false);
  const { multiplyDot } = arena.kernels(vectorKernels);
  const scale = arena.hold(hierarchy.scale);
  const split = splitRange(scale.length);
  return {
    apply(x, y) {
      multiplyDot(split, 0, y, scale, x);
      solve(y, y);
      multiplyDot(split, 0, y, scale, y);
    },
  };
}
