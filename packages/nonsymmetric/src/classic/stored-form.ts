import { complex } from "@krylov/core";
import type { Ending, Iteration, MethodContext, Scalar, Vector } from "@krylov/core";
import { addCombination, ArnoldiRecurrence, PairedArnoldi } from "@krylov/processes/kit";
import type { ArnoldiSettings } from "@krylov/processes/kit";
import { cycleResidual, hasRisen, NOT_SEMICONJUGATE, STALL_PERIOD } from "../shared/cycle.js";
import { HessenbergReduction } from "../shared/hessenberg-reduction.js";
import type { ReducedColumn } from "../shared/hessenberg-reduction.js";
import { RightPreconditioned } from "../shared/preconditioning.js";
import { erraticSpan, monotoneSpan, ProgressWatch, SINGULAR } from "../shared/progress.js";
import { product, quotient, weightedSum } from "../shared/row-operation.js";

/** What tells the methods on a stored basis apart. */
export interface StoredFormSettings extends ArnoldiSettings {
  /** y solves the square system H·y = β·e₁, or minimizes the residual of the taller one. */
  readonly point: "galerkin" | "least-squares";
  readonly restart: number;
  /** Whether two steps may be taken at a time. */
  readonly mayPair?: boolean;
  readonly flexible?: boolean;
  readonly restartOnStall?: boolean;
}

/** Shorter vectors gain nothing from double steps. */
const PAIRED_FROM = 1000;

function backSubstitute(columns: readonly ReducedColumn[], isGalerkin: boolean): Scalar[] {
  const y = columns.map(({ rhs }) => rhs);
  for (let j = columns.length - 1; j >= 0; j--) {
    const { above, operation, galerkin } = columns[j];
    const last = isGalerkin && j === columns.length - 1 ? galerkin : undefined;
    y[j] = last ?? quotient(y[j], operation.pivot);
    const minus = product(-1, y[j]);
    for (let k = 0, i = j - above.length; i < j; k++, i++)
      y[i] = weightedSum(1, y[i], minus, above[k]);
  }
  return y;
}

/** Cycles of Arnoldi's process that keep the basis V and form x += M⁻¹·V·y at their end. */
export function* storedForm(context: MethodContext, settings: StoredFormSettings): Iteration {
  const { space, M, x } = context;
  const { restart } = settings;
  const isGalerkin = settings.point === "galerkin";
  const operator = new RightPreconditioned(context);
  const paired =
    settings.mayPair && space.width === 1 && space.dimension >= PAIRED_FROM
      ? new PairedArnoldi(space, operator)
      : undefined;
  const arnoldi = paired ?? new ArnoldiRecurrence(space, operator, settings, true);
  const span = isGalerkin ? erraticSpan : monotoneSpan;
  const watch = new ProgressWatch(context, span(Math.min(restart, space.dimension)));
  const images: Vector[] | undefined = M && settings.flexible ? [] : undefined;
  const sum = M && !images ? space.create() : undefined;
  const columns: ReducedColumn[] = [];

  const solution = (out: Vector): void => {
    space.copy(out, x);
    if (columns.length === 0) return;
    const { basis } = arnoldi;
    const y = backSubstitute(columns, isGalerkin).map((c, j) => quotient(c, basis[j].norm));
    const vectors = y.map((_, j) => images?.[j] ?? basis[j].vector);
    if (sum) space.zero(sum);
    addCombination(space, sum ?? out, 1, vectors, y);
    if (!M || !sum) return;
    const image = operator.direction(sum);
    M.apply(sum, image);
    space.axpy(out, 1, image);
  };

  for (let steps = 0, { stepsLeft } = context; ;) {
    const beta = arnoldi.start((v) => cycleResidual(context, steps === 0, v));
    if (!(beta > 0)) return undefined;
    let ending: Ending | undefined = steps > 0 ? watch.afterCycle(steps, beta) : undefined;
    if (ending) return ending;
    const reduction = new HessenbergReduction("qr", beta);
    const norms: number[] = [];
    let isLast = false;

    for (steps = 0; steps < restart && !isLast;) {
      if (images) operator.image = images[steps] ??= space.create();
      // A second product is wasted if the cycle or the run ends with the first.
      const expected = (norms.at(-1) ?? beta) ** 2 / (norms.at(-2) ?? beta);
      const goesOn = stepsLeft-- > 1 && steps + 1 < restart && expected > context.target;
      const column = paired ? paired.step(goesOn) : arnoldi.step();
      if (settings.adaptiveWindow) context.details.window = arnoldi.window;
      const reduced = column && reduction.push(column.entries, column.below);
      if (!reduced) {
        ending = column ? SINGULAR : NOT_SEMICONJUGATE;
        break;
      }
      steps = columns.push(reduced);
      isLast = column.isLast;
      const residualNorm = isGalerkin ? reduced.galerkinNorm : complex.abs(reduced.rest);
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
