import { Arena } from "@krylov/kernels";
import { findFault, hasFailed, isNotAdjoint } from "../driver/faults.js";
import { Monitor } from "../driver/monitor.js";
import type { Run } from "../driver/run.js";
import { exponentOf, scaleByPower, timesPower } from "../driver/scaling.js";
import { shiftEntries } from "../operator/csr.js";
import { checkVector, entriesOf } from "../operator/input.js";
import type { CsrData, LinearOperator } from "../operator/types.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { drive } from "./drive.js";
import type { Job } from "./drive.js";
import { ErrorWatch } from "./error-watch.js";
import { residualGoal } from "./goal.js";
import type { Goal, Point } from "./goal.js";
import { DEFAULT_RTOL } from "./options.js";
import { errorOf, noteOf } from "./report.js";
import type { Exponents } from "./report.js";
import { describe } from "./result.js";
import type { SolveResult } from "./result.js";
import type { Settings, Setup } from "./session.js";

/** Rounding delays convergence far beyond the n steps of exact arithmetic. */
const defaultLimit = (n: number): number => Math.max(10_000, 20 * n);

/** Solves for one right-hand side: scales it, drives the method, and reports in the caller's units. */
export function* solveOnce(
  setup: Setup,
  rhs: ArrayLike<number>,
  settings: Settings,
  setupProducts: number,
): Run<SolveResult> {
  const { A, method } = setup;
  const arena = new Arena(A.domain.arena.backend);
  try {
    const domain = A.domain.within(arena);
    const range = A.range.within(arena);
    domain.communicator.agree(() => {
      checkVector(rhs, "b", range.share.count, range.field);
      if (settings.x0) checkVector(settings.x0, "x0", domain.share.count, domain.field);
    });
    const firstProduct = A.tally.count - setupProducts;
    const b = range.from(rhs);
    setup.rowFactors?.forEach((factor, i) => (b[i] *= factor));
    const largest = range.largest(b);
    const matrix = setup.exponent;
    const exponents = { rhs: exponentOf(largest), matrix, solution: exponentOf(largest) - matrix };
    scaleByPower(range, b, -exponents.rhs);

    const size = Math.min(domain.dimension, range.dimension);
    const monitor = new Monitor(settings, defaultLimit(size), domain.communicator);
    const goal = goalOf(setup, settings, domain, range, b, exponents);
    const details: Record<string, unknown> = {};
    const job = jobOf(setup, settings, { goal, domain, monitor }, exponents, details);

    const adjust = (x0: Vector): void => method.definition.adjustStart?.(domain, x0, settings);
    // For b = 0 the answer is x = 0, whatever the start.
    let start =
      largest > 0 && settings.x0
        ? startAt(goal, domain, settings.x0, exponents, adjust)
        : undefined;
    // A least-norm method meets `damp` only from zero: a start either passes as it is, or is dropped.
    if (settings.damp && method.definition.damping === "least-norm" && start && start.distance > 1)
      start = undefined;
    const isZero = start === undefined;
    start ??= goal.measure(domain.create(), true);
    monitor.history?.push(job.reportNorm(start.residualNorm));
    const outcome = yield* drive(job, start, isZero);

    const { point, ending } = outcome;
    const relativeResidual = largest > 0 ? point.residualNorm / goal.bNorm : 0;
    const errorEstimate = errorOf(job, outcome, exponents);
    const fault = hasFailed(ending?.status, settings.maxIterations) && faultOf(setup, settings);
    if (fault) details.warning = `The likely cause: ${fault}`;
    const note = noteOf(job, outcome, method, settings, details);
    return {
      x: job.reportVector(point.x),
      converged: !ending,
      status: ending?.status ?? "converged",
      message: describe(method.name, monitor.iterations, relativeResidual, ending, note),
      iterations: monitor.iterations,
      products: A.tally.count - firstProduct,
      residualNorm: job.reportNorm(point.residualNorm),
      relativeResidual,
      ...(point.normalResidualNorm !== undefined && {
        normalResidualNorm: timesPower(point.normalResidualNorm, exponents.rhs + matrix),
      }),
      method: method.name,
      ...(monitor.history && { history: monitor.history }),
      ...(errorEstimate && { errorEstimate }),
      ...(Object.keys(details).length > 0 && { details }),
    };
  } finally {
    arena.dispose();
  }
}

function goalOf(
  { A, M, method, norm }: Setup,
  settings: Settings,
  domain: VectorSpace,
  range: VectorSpace,
  b: Vector,
  exponents: Exponents,
): Goal {
  // Finite termination leaves the last error estimates unaccepted, so the residual keeps a say.
  const rtol =
    settings.rtol ?? (settings.errorTolerance === undefined ? DEFAULT_RTOL : 4 * Number.EPSILON);
  const bNorm = range.norm(b);
  const absolute = Math.max(settings.atol ?? 0, settings.noiseNorm ?? 0);
  const target = Math.max(rtol * bNorm, timesPower(absolute, -exponents.rhs));
  const data = { A, domain, range, b, bNorm, target };
  if (!method.fitting) return residualGoal(data);
  const { damping, needsStacking } = method.definition;
  return method.fitting.goal({
    rtol,
    criterion: settings.criterion ?? "backward-error",
    matrixNorm: norm,
    damp: timesPower(settings.damp ?? 0, -exponents.matrix),
    ownDamping: damping === "least-norm" || (damping === "own" && !M && !needsStacking?.(settings)),
    residualOnly: method.requires.consistent === true && !settings.damp,
    ...data,
  });
}

/** The caller's start, unless it is zero or so far off that its residual overflows. */
function startAt(
  goal: Goal,
  domain: VectorSpace,
  x0: ArrayLike<number>,
  exponents: Exponents,
  adjust: (x0: Vector) => void,
): Point | undefined {
  const x = domain.from(x0);
  scaleByPower(domain, x, -exponents.solution);
  adjust(x);
  if (domain.largest(x) === 0) return undefined;
  const point = goal.measure(x, false);
  return Number.isFinite(point.residualNorm) ? point : undefined;
}

function jobOf(
  setup: Setup,
  settings: Settings,
  { goal, domain, monitor }: Pick<Job, "goal" | "domain" | "monitor">,
  exponents: Exponents,
  details: Record<string, unknown>,
): Job {
  const { method, source, shift, M } = setup;
  const { errorNorm: norm } = method.definition;
  const wantsError = settings.errorEstimate === true || settings.errorTolerance !== undefined;
  const matrix = 2 ** exponents.matrix;
  const entries = (): CsrData => {
    const given = entriesOf(source, method.name);
    return shift === 0 && matrix === 1 ? given : shiftEntries(given, shift, 1 / matrix);
  };
  const stacked = (): CsrData =>
    method.fitting?.stackedEntries(entries(), (settings.damp ?? 0) / matrix) ?? entries();
  return {
    goal,
    domain,
    monitor,
    hasOwnGoal: method.definition.hasOwnGoal?.(settings),
    canRestart: !(settings.damp && method.definition.damping === "least-norm"),
    fits:
      method.kind === "least-squares" && (!method.requires.consistent || Boolean(settings.damp)),
    errors:
      wantsError && norm ? { watch: new ErrorWatch(settings.errorTolerance), norm } : undefined,
    // In Node 20, a spread followed by further keys costs microseconds, which a tiny solve feels.
    begin: (context, exponent) =>
      method.definition.iterate(
        Object.assign(context, {
          M,
          matrixNorm: Math.max(setup.norm, Math.abs(shift) / matrix),
          stepsLeft: monitor.limit - monitor.iterations,
          wantsError,
          units: { matrix, rhs: timesPower(1, exponents.rhs + exponent) },
          entries: context.A === setup.A ? entries : stacked,
          details,
        }),
        settings,
      ),
    representable(x) {
      if (Math.abs(exponents.solution) < 500) return;
      scaleByPower(domain, x, exponents.solution);
      scaleByPower(domain, x, -exponents.solution);
    },
    reportNorm: (value) => timesPower(value, exponents.rhs),
    reportVector(x) {
      scaleByPower(domain, x, exponents.solution);
      return domain.toArray(x);
    },
  };
}

/** What is wrong with the operators that could not be checked by their entries. */
function faultOf(
  { A, M, source, method }: Setup,
  { preconditioner }: Settings,
): string | undefined {
  if (source.distribution) return undefined;
  const fault = source.toCsr ? undefined : findFault(A, method.requires);
  const mustBeHermitian = method.requires.symmetric || method.fitting;
  if (fault || !M || !mustBeHermitian || (preconditioner as LinearOperator).hermitian) return fault;
  return isNotAdjoint(M, M) ? "the preconditioner is not symmetric." : undefined;
}
