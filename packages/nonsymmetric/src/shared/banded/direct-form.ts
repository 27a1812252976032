import { complex } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Vector } from "@krylov/core";
import { ArnoldiRecurrence, VectorPool } from "@krylov/processes/kit";
import type { ArnoldiSettings, HessenbergColumn } from "@krylov/processes/kit";
import { cycleResidual, hasRisen, NOT_SEMICONJUGATE } from "../cycle.js";
import type { ReducedColumn } from "../hessenberg-reduction.js";
import { RightPreconditioned } from "../preconditioning.js";
import { erraticSpan, ProgressWatch, SINGULAR } from "../progress.js";
import type { Factorization } from "../row-operation.js";
import { DirectUpdate } from "./direct-update.js";

/** A process with a banded Hessenberg matrix. */
export interface BandedProcess {
  readonly operator: RightPreconditioned;
  /** Begins a cycle from the present x, and returns the norm of its residual. */
  start(isFirst: boolean): number;
  step(): HessenbergColumn | undefined;
  /** What it means if a step gives no column. */
  readonly breakdown: Ending;
  /** The steps that may pass without progress. */
  readonly patience: number;
}

/** What tells the direct forms apart. */
export interface DirectFormSettings {
  readonly factorization: Factorization;
  readonly window: number;
  /** The iterate is the Galerkin point, or else the running one. */
  readonly isGalerkin: boolean;
  readonly restart?: number;
  readonly restartOnStall?: boolean;
  /** Gives the residual norm of the running iterate, in place of its quasi-residual. */
  readonly measure?: (column: HessenbergColumn, reduced: ReducedColumn) => number;
}

const ZERO_PIVOT: Ending = {
  status: "breakdown",
  message: 'The LU factorization met a zero pivot. Use factorization: "pivoted".',
  curable: true,
};

/** The loop of `diom`, `dqgmres`, `biLanczos` and `qmr`. */
export function* directForm(
  context: MethodContext,
  process: BandedProcess,
  settings: DirectFormSettings,
): Iteration {
  const { space, x } = context;
  const { factorization, window, isGalerkin, restart = Infinity } = settings;
  const pool = new VectorPool(space);
  const watch = new ProgressWatch(context, process.patience);

  for (let isFirst = true; ; isFirst = false) {
    const beta = process.start(isFirst);
    if (!(beta > 0)) return undefined;
    let ending = isFirst ? undefined : watch.afterCycle(0, beta);
    const update = new DirectUpdate({ space, pool, x, beta, factorization, window });
    const solution = isGalerkin ? (out: Vector) => update.galerkinPoint(out) : undefined;
    const norms: number[] = [];
    let isLast = false;

    for (let steps = 0; steps < restart && !isLast && !ending; steps++) {
      const column = process.step();
      if (!column) {
        ending = process.breakdown;
        break;
      }
      const { vector, norm } = column.current;
      const direction = { vector: process.operator.direction(vector), norm };
      const reduced = update.push(column.entries, column.below, direction);
      if (!reduced) {
        ending = factorization === "lu" && !column.isLast ? ZERO_PIVOT : SINGULAR;
        break;
      }
      const residualNorm = isGalerkin
        ? reduced.galerkinNorm
        : (settings.measure?.(column, reduced) ?? complex.abs(reduced.rest));
      yield { residualNorm, solution };
      isLast = column.isLast;
      ending = watch.after(1, residualNorm);
      if (settings.restartOnStall && norms.push(residualNorm) && hasRisen(norms)) break;
    }
    // With interchanges or rotations, the running x is not the iterate that was reported.
    solution?.(x);
    update.close();
    if (ending || isLast) return ending;
  }
}

/** Arnoldi's process with orthogonalization against a window. */
export function incompleteArnoldi(
  context: MethodContext,
  settings: ArnoldiSettings & { readonly window: number },
): BandedProcess {
  const { space } = context;
  const operator = new RightPreconditioned(context);
  const arnoldi = new ArnoldiRecurrence(space, operator, settings, false);
  return {
    operator,
    start: (isFirst) => arnoldi.start((v) => cycleResidual(context, isFirst, v)),
    step() {
      const column = arnoldi.step();
      if (settings.adaptiveWindow) context.details.window = arnoldi.window;
      return column;
    },
    breakdown: NOT_SEMICONJUGATE,
    patience: erraticSpan(Math.min(settings.window, space.dimension)),
  };
}
