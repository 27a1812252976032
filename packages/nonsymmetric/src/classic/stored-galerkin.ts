import type { Ending, Iteration, MethodContext, Scalar, Vector } from "@krylov/core";
import { ArnoldiRecurrence } from "@krylov/processes/kit";
import type { ArnoldiSettings } from "@krylov/processes/kit";
import { cycleResidual, hasRisen, NOT_SEMICONJUGATE, STALL_PERIOD } from "../shared/cycle.js";
import { HessenbergReduction } from "../shared/hessenberg-reduction.js";
import type { ReducedColumn } from "../shared/hessenberg-reduction.js";
import { RightPreconditioned } from "../shared/preconditioning.js";
import { erraticSpan, ProgressWatch, SINGULAR } from "../shared/progress.js";
import { product, quotient, weightedSum } from "../shared/row-operation.js";

/** What tells `fom`, `iom` and `obliqueProjection` apart. */
export interface StoredGalerkinSettings extends ArnoldiSettings {
  readonly restart: number;
  readonly restartOnStall?: boolean;
}

/** The y that solves the square system H·y = β·e₁. Its last row is the one before the last rotation. */
function backSubstitute(columns: readonly ReducedColumn[]): Scalar[] {
  const y = columns.map(({ rhs }) => rhs);
  for (let j = columns.length - 1; j >= 0; j--) {
    const { above, operation, galerkin } = columns[j];
    const last = j === columns.length - 1 ? galerkin : undefined;
    y[j] = last ?? quotient(y[j], operation.pivot);
    const minus = product(-1, y[j]);
    for (let k = 0, i = j - above.length; i < j; k++, i++)
      y[i] = weightedSum(1, y[i], minus, above[k]);
  }
  return y;
}

/** Cycles of Arnoldi's process that keep the basis V and form x += M⁻¹·V·y at their end. */
export function* storedGalerkin(
  context: MethodContext,
  settings: StoredGalerkinSettings,
): Iteration {
  const { space, x } = context;
  const { restart } = settings;
  const operator = new RightPreconditioned(context);
  const arnoldi = new ArnoldiRecurrence(space, operator, settings, true);
  const watch = new ProgressWatch(context, erraticSpan(Math.min(restart, space.dimension)));
  const columns: ReducedColumn[] = [];

  const solution = (out: Vector): void => {
    space.copy(out, x);
    if (columns.length === 0) return;
    const { basis } = arnoldi;
    const y = backSubstitute(columns).map((c, j) => quotient(c, basis[j].norm));
    const V = y.map((_, j) => basis[j].vector);
    operator.addCorrection(out, V, y); // out = x + M⁻¹·V·y
  };

  for (let steps = 0; ;) {
    const beta = arnoldi.start((v) => cycleResidual(context, steps === 0, v));
    if (!(beta > 0)) return undefined;
    let ending: Ending | undefined = steps > 0 ? watch.afterCycle(steps, beta) : undefined;
    if (ending) return ending;
    const reduction = new HessenbergReduction("qr", beta);
    const norms: number[] = [];
    let isLast = false;

    for (steps = 0; steps < restart && !isLast;) {
      const column = arnoldi.step();
      if (settings.adaptiveWindow) context.details.window = arnoldi.window;
      const reduced = column && reduction.push(column.entries, column.below);
      if (!reduced) {
        ending = column ? SINGULAR : NOT_SEMICONJUGATE;
        break;
      }
      steps = columns.push(reduced);
      isLast = column.isLast;
      const residualNorm = reduced.galerkinNorm;
      yield { residualNorm, solution };
      norms.push(residualNorm);
      if (settings.restartOnStall && hasRisen(norms)) {
        columns.length -= STALL_PERIOD;
        break;
      }
    }
    solution(x);
    columns.length = 0;
    if (ending || isLast) return ending;
  }
}
