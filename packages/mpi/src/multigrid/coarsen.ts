// One step of smoothed aggregation across ranks, with the product PᵀAP.
import { withArena } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { rowsOf } from "@krylov/kernels/portable";
import { adjointCsr, releaseCsr } from "@krylov/kernels/sparse";
import type { Budget, Modes } from "@krylov/preconditioners/internal";
import { extend, partOf } from "../part.js";
import type { Part } from "../part.js";
import { joinRows } from "../split.js";
import { offsetsOf } from "../world.js";
import { aggregatesOf } from "./aggregates.js";
import { blocksOf, firstRows, productOf, withGhostRows } from "./rows.js";
import type { Rows } from "./rows.js";

/** A level's matrix, and what is known of this rank's unknowns. */
export interface Problem {
  readonly A: Part;
  readonly modes: Modes;
  /** The rounding error on the diagonal of A. */
  readonly noise: Float64Array;
  /** Where the large arrays of the levels are kept. Without it, they are ordinary arrays. */
  readonly home?: Arena;
}

export interface Coarsened extends Problem {
  /** The prolongator to the level above. */
  readonly P: Part;
}

/** The multiplications in XᵀY. */
function workOf({ rows, rowPointers: x }: CsrData, { rowPointers: y }: CsrData): number {
  let work = 0;
  for (let i = 0; i < rows; i++) work += (x[i + 1] - x[i]) * (y[i + 1] - y[i]);
  return work;
}

/** The rounding error on the diagonal of R·A·Rᵀ, from that on the diagonal of A. */
function propagate(arena: Arena, R: CsrData, noise: Float64Array): Float64Array {
  const coarse = arena.float64(R.rows);
  arena.kernels(multigridKernels).propagateNoise(0, R.rows, rowsOf(R), noise, coarse);
  return coarse.slice();
}

function sorted(arena: Arena, X: CsrData): CsrData {
  const transposed = adjointCsr(arena, firstRows(X, X.rows));
  releaseCsr(arena, X);
  const result = adjointCsr(arena, transposed);
  releaseCsr(arena, transposed);
  return result;
}

/** The level below A for this rank's rows of a staged prolongator, unless it is beyond the budget. */
function project(
  arena: Arena,
  { A, noise, home }: Problem,
  joined: CsrData,
  unsorted: Rows,
  offsets: readonly number[],
  budget?: Budget,
): Omit<Coarsened, "modes"> | undefined {
  const { channel } = A;
  const { count } = unsorted.share;
  if (budget && channel.total(workOf(A.own, unsorted.matrix)) > budget.work / 4) return undefined;
  const allP = withGhostRows(arena, A, unsorted);
  const AP = { ...allP, matrix: productOf(arena, joined, allP.matrix) };
  if (budget && channel.total(workOf(unsorted.matrix, AP.matrix)) > budget.work) return undefined;

  // This rank's columns of P reach no further than the ghosts of A, since A's pattern is symmetric.
  const transposed = adjointCsr(arena, allP.matrix);
  const R = firstRows(transposed, count);
  const allAP = withGhostRows(arena, A, AP);
  const next = { ...allAP, matrix: sorted(arena, productOf(arena, R, allAP.matrix)) };
  releaseCsr(arena, AP.matrix);
  if (budget && channel.total(next.matrix.values.length) > budget.entries) return undefined;
  const P = { ...allP, matrix: firstRows(adjointCsr(arena, transposed), A.own.rows) };
  return {
    P: partOf(channel, blocksOf(P, home), offsets),
    A: partOf(channel, blocksOf(next, home), offsets),
    noise: propagate(arena, R, extend(A, noise, 1, arena)),
  };
}

/** The next level, unless the aggregates would leave more than `mostRows` unknowns. All ranks call it. */
export function coarsen(
  problem: Problem,
  threshold: number,
  mostRows: number,
  budget: Budget,
): Coarsened | undefined {
  const { channel } = problem.A;
  return withArena((arena) => {
    const joined = joinRows(problem.A, arena);
    const { modes, smoothed, plain } = aggregatesOf(
      arena,
      problem.A,
      joined,
      problem.modes,
      threshold,
    );
    const offsets = offsetsOf(channel, modes.vectors[0].length);
    if (offsets[channel.size] === 0 || offsets[channel.size] > mostRows) return undefined;
    // Where neighbourhoods grow fast, smoothing would fill the coarse matrix.
    const next =
      project(arena, problem, joined, smoothed(offsets), offsets, budget) ??
      project(arena, problem, joined, plain(offsets), offsets);
    return next && { ...next, modes };
  });
}
