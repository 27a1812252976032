import { defineLeastSquares } from "@krylov/core";
import type {
  CsrData,
  Iteration,
  LeastSquaresMethod,
  MethodContext,
  OptionSpecs,
} from "@krylov/core";
import { rowSweeps } from "@krylov/kernels/projection";
import { stageAdjoint } from "@krylov/kernels/sparse";

/** Options of {@link kaczmarz} and {@link columnSor}. */
export interface SweepOptions {
  /** The relaxation factor, between 0 and 2. */
  omega: number;
}

const options: OptionSpecs<SweepOptions> = {
  omega: { type: "number", above: 0, below: 2, default: 1, summary: "The relaxation factor" },
};

/** The entries of [A λI]. */
function widened(A: CsrData, damp: number, width: number): CsrData {
  const rowPointers = A.rowPointers.map((pointer, i) => pointer + i);
  const columnIndices = new Int32Array(rowPointers[A.rows]);
  const values = new Float64Array(width * columnIndices.length);
  for (let i = 0; i < A.rows; i++) {
    const [from, to] = [A.rowPointers[i], A.rowPointers[i + 1]];
    columnIndices.set(A.columnIndices.subarray(from, to), from + i);
    values.set(A.values.subarray(width * from, width * to), width * (from + i));
    columnIndices[to + i] = A.cols + i;
    values[width * (to + i)] = damp;
  }
  return {
    rows: A.rows,
    cols: A.cols + A.rows,
    field: A.field,
    rowPointers,
    columnIndices,
    values,
  };
}

/** Algorithm 4 of the paper. With damping it solves [A λI]·[x; s] = b, whose shortest solution has the damped x. */
function* byRows(
  { space, range, A, b, x, damp, entries }: MethodContext,
  { omega }: SweepOptions,
): Iteration {
  const sweep = rowSweeps(
    space.arena,
    damp === 0 ? entries() : widened(entries(), damp, space.width),
    omega,
  );
  const z = damp === 0 ? x : space.arena.float64(space.length + range.length);
  const gradient = damp === 0 ? undefined : space.create();
  const r = range.create();
  for (;;) {
    sweep(b, undefined, z);
    if (gradient) space.copy(x, z.subarray(0, space.length));
    const residualNorm = A.applyNorm(x, r, -1, 1, b); // r = b − A·x
    if (!gradient) yield { residualNorm };
    else {
      // gradient = Aᴴr − λ²·x
      const normalResidualNorm = A.adjoint.applyNorm(r, gradient, 1, -(damp ** 2), x);
      yield { residualNorm: Math.hypot(residualNorm, damp * space.norm(x)), normalResidualNorm };
    }
  }
}

/** Algorithm 5 of the paper: the row sweep of Aᴴ, on z = −r. */
function* byColumns(
  { space, range, A, b: z, x, entries }: MethodContext,
  { omega }: SweepOptions,
): Iteration {
  const { arena } = space;
  const sweep = rowSweeps(arena, stageAdjoint(arena, entries()), omega);
  const gradient = space.create();
  range.scale(z, -1, z);
  for (;;) {
    sweep(undefined, x, z);
    // z is −r, so these are ‖r‖ and ‖Aᴴr‖.
    yield { residualNorm: range.norm(z), normalResidualNorm: A.adjoint.applyNorm(z, gradient) };
  }
}

/**
 * Kaczmarz's method, or SOR on AAᴴ·y = b: a step projects x onto each row's equation in turn. It finds
 * the shortest solution of a system that has one.
 *
 * @example
 * const { x } = kaczmarz(A, b, { omega: 1.2 });
 */
export const kaczmarz: LeastSquaresMethod<SweepOptions> =
  /* @__PURE__ */ defineLeastSquares<SweepOptions>({
    name: "kaczmarz",
    summary: "Successive projections onto the rows",
    advice:
      "Slow unless the rows are nearly orthogonal. Use craig, with ssorNormal for the same sweeps.",
    reference: "Kaczmarz (1937); Saad (1988)",
    tier: "classic",
    requires: { entries: true, consistent: true },
    supports: { complex: true },
    storage: "a copy of A and 2 vectors beside x and b",
    options,
    damping: "least-norm",
    iterate: byRows,
  });

/**
 * SOR on AᴴA·x = Aᴴb: a step fits each unknown in turn. Without full column rank it finds a solution,
 * but not the shortest.
 *
 * @example
 * const { x } = columnSor(A, b, { omega: 1.2 });
 */
export const columnSor: LeastSquaresMethod<SweepOptions> =
  /* @__PURE__ */ defineLeastSquares<SweepOptions>({
    name: "columnSor",
    summary: "Successive over-relaxation on the columns",
    advice:
      "Slow unless the columns are nearly orthogonal. Use lsqr, with ssorNormal for the same sweeps.",
    reference: "Saad (1988)",
    tier: "classic",
    requires: { entries: true },
    supports: { complex: true },
    storage: "a copy of A and 2 vectors beside x and b",
    options,
    iterate: byColumns,
  });
