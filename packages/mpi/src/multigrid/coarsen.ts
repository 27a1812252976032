// One step of smoothed aggregation across ranks. Aggregates stay within a rank, but the smoothing of
// the prolongator and the product PᵀAP reach across.
import { withArena } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import { unsortedProduct } from "@krylov/kernels/product";
import { adjointCsr, releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import {
  aggregate,
  nodeGraph,
  propagate,
  strongCouplings,
  tentativeProlongator,
  toJacobiStep,
  withoutWeakCouplings,
  workOf,
} from "@krylov/preconditioners/internal";
import type { Budget, Modes } from "@krylov/preconditioners/internal";
import { extend, partOf, shareIn } from "../part.js";
import type { Part } from "../part.js";
import { joinRows, placeIn } from "../split.js";
import { offsetsOf } from "../world.js";
import { blocksOf, firstRows, withGhostRows } from "./rows.js";
import type { Rows } from "./rows.js";

/** A level's matrix, and what is known of this rank's unknowns. */
export interface Problem {
  readonly A: Part;
  readonly modes: Modes;
  /** The rounding error on the diagonal of A. */
  readonly noise: Float64Array;
}

export interface Coarsened extends Problem {
  /** The prolongator to the level above. */
  readonly P: Part;
}

/** The tentative prolongator of this rank's unknowns. */
function tentative({ A, modes }: Problem, threshold: number): { T: CsrData; coarse: Modes } {
  const graph = nodeGraph(A.own, modes.nodeStarts);
  const { of, ...found } = aggregate(graph, strongCouplings(graph, threshold));
  // A node whose neighbours are all on other ranks is not isolated, and must not be left out.
  let { count } = found;
  for (const row of A.borderRows) {
    const node = placeIn(modes.nodeStarts, row + 1) - 1;
    if (of[node] < 0) of[node] = count++;
  }
  return tentativeProlongator({ count, of }, modes);
}

/** This rank's rows of the Jacobi step that smooths the prolongator. All ranks call it. */
function smoother({ A, modes }: Problem, threshold: number): CsrData {
  // Empty rows for the ghosts make the matrix square, and every coupling to a ghost strong.
  const joined = joinRows(A);
  const rowPointers = new Int32Array(joined.cols + 1).fill(joined.values.length);
  rowPointers.set(joined.rowPointers);
  const square = { ...joined, rows: joined.cols, rowPointers };
  const mode = extend(A, modes.vectors[0]);
  const nodes = modes.nodeStarts.length - 1;
  const isScalar = modes.vectors.length === 1 && nodes === joined.rows;
  const filtered = isScalar
    ? withoutWeakCouplings(square, strongCouplings(square, threshold), mode)
    : square;
  return firstRows(toJacobiStep(filtered, joined.rows / nodes), joined.rows);
}

function sorted(arena: Arena, X: CsrData): CsrData {
  const transposed = adjointCsr(arena, X);
  releaseCsr(arena, X);
  const result = adjointCsr(arena, transposed);
  releaseCsr(arena, transposed);
  return result;
}

/** The level below A for this rank's rows of a staged prolongator, unless it is beyond the budget. */
function project(
  arena: Arena,
  { A, noise }: Problem,
  unsorted: Rows,
  offsets: readonly number[],
  budget?: Budget,
): Omit<Coarsened, "modes"> | undefined {
  const { channel } = A;
  const { count } = unsorted.share;
  if (budget && channel.total(workOf(A.own, unsorted.matrix)) > budget.work / 4) return undefined;
  const P = { ...unsorted, matrix: sorted(arena, unsorted.matrix) };
  const allP = withGhostRows(arena, A, P);
  const staged = stageCsr(arena, joinRows(A));
  const AP = { ...allP, matrix: unsortedProduct(arena, staged, allP.matrix) };
  releaseCsr(arena, staged);
  if (budget && channel.total(workOf(P.matrix, AP.matrix)) > budget.work) return undefined;

  // This rank's columns of P reach no further than the ghosts of A, since A's pattern is symmetric.
  const R = firstRows(adjointCsr(arena, allP.matrix), count);
  const allAP = withGhostRows(arena, A, AP);
  releaseCsr(arena, AP.matrix);
  const next = { ...allAP, matrix: sorted(arena, unsortedProduct(arena, R, allAP.matrix)) };
  if (budget && channel.total(next.matrix.values.length) > budget.entries) return undefined;
  return {
    P: partOf(channel, blocksOf(P), offsets),
    A: partOf(channel, blocksOf(next), offsets),
    noise: propagate(extend(A, noise), allP.matrix).slice(0, count),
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
  const { T, coarse: modes } = tentative(problem, threshold);
  const offsets = offsetsOf(channel, T.cols);
  if (offsets[channel.size] === 0 || offsets[channel.size] > mostRows) return undefined;

  const plain = { matrix: T, share: shareIn(channel, offsets), ghosts: new Int32Array() };
  const smoothed = withArena((arena) => {
    const allT = withGhostRows(arena, problem.A, plain);
    const step = stageCsr(arena, smoother(problem, threshold));
    const P = { ...allT, matrix: unsortedProduct(arena, step, allT.matrix) };
    releaseCsr(arena, step);
    releaseCsr(arena, allT.matrix);
    return project(arena, problem, P, offsets, budget);
  });
  // Where neighbourhoods grow fast, smoothing would fill the coarse matrix, and T itself is taken.
  const next =
    smoothed ??
    withArena((arena) =>
      project(arena, problem, { ...plain, matrix: stageCsr(arena, T) }, offsets),
    );
  return next && { ...next, modes };
}
