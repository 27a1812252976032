import { findFault, hasFailed, isNotAdjoint } from "../driver/faults.js";
import { timesPower } from "../driver/scaling.js";
import type { LinearOperator } from "../operator/types.js";
import { ratio } from "./goal.js";
import type { Remarks } from "./goal.js";
import { describe } from "./result.js";
import type { ErrorEstimate, SolveResult } from "./result.js";
import type { Exponents, Solve, Trial } from "./solve.js";
import type { SystemData } from "./system-data.js";

/**
 * The result of a trial, in the caller's units.
 *
 * @param products Counts the products. It is called last, since looking for a fault takes some.
 * @param shown The method and the steps that the message speaks of.
 */
export function report(
  solve: Solve,
  trial: Trial,
  products: () => number,
  shown: { name: string; steps: number } = {
    name: trial.prepared.method.name,
    steps: solve.monitor.iterations,
  },
): SolveResult {
  const { monitor, exponents, bNorm, settings } = solve;
  const { point, ending, job, details } = trial;
  const { name, steps } = shown;
  const { scaledResidual, normalResidualNorm } = point;
  const relativeResidual = bNorm > 0 ? point.residualNorm / bNorm : 0;
  const errorEstimate = trial.errorEstimate ?? errorOf(trial, exponents);
  const remarks = (!ending && job.goal.remarks?.(point)) || {};
  const fault = hasFailed(ending?.status, settings.maxIterations) && faultOf(solve.system, trial);
  if (fault) details.warning = `The likely cause: ${fault}`;
  else if (remarks.warning) details.warning = [details.warning, remarks.warning].join(" ").trim();
  return {
    x: solve.toArray(point.x, settings.out),
    converged: !ending,
    status: ending?.status ?? "converged",
    message: describe(name, steps, relativeResidual, ending, noteOf(trial, remarks)),
    iterations: monitor.iterations,
    products: products(),
    residualNorm: job.reportNorm(point.residualNorm),
    relativeResidual,
    ...(normalResidualNorm !== undefined && {
      normalResidualNorm: timesPower(normalResidualNorm, exponents.rhs + exponents.matrix),
    }),
    ...(scaledResidual !== undefined && { scaledResidual }),
    ...(remarks.rank !== undefined && { rank: remarks.rank }),
    method: name,
    ...(monitor.history && { history: monitor.history }),
    ...(errorEstimate && { errorEstimate }),
    ...(Object.keys(details).length > 0 && { details }),
  };
}

/** What is wrong with the operators that could not be checked by their entries. */
function faultOf({ A, source }: SystemData, { prepared }: Trial): string | undefined {
  const { method, M, preconditioner } = prepared;
  if (source.distribution) return undefined;
  const fault = source.toCsr ? undefined : findFault(A, method.requires);
  const mustBeHermitian = method.requires.symmetric || method.fitting;
  if (fault || !M || !mustBeHermitian || (preconditioner as LinearOperator).hermitian) return fault;
  return isNotAdjoint(M, M) ? "the preconditioner is not symmetric." : undefined;
}

/** What the message adds to the ending. A method adds its own through `details.warning`. */
function noteOf(trial: Trial, remarks: Remarks): string {
  const { job, point, ending, byEstimate, prepared, details } = trial;
  const { noiseNorm = -1 } = trial.settings;
  const basis = job.errors?.watch.latest?.kind === "bound" ? "a bound on" : "an estimate of";
  const isLost = ending?.status === "max-iterations" || ending?.status === "stagnation";
  const notes = [
    byEstimate && `This rests on ${basis} the error, not on the residual.`,
    job.reportNorm(point.residualNorm) <= noiseNorm && "The residual has reached the noise level.",
    isLost && prepared.method.fitting && !job.fits && "If b is not in the range of A, use lsqr.",
    trial.byNoise,
    remarks.note,
    details.warning,
  ];
  return notes.map((note) => (note ? ` ${note}` : "")).join("");
}

/** The error figure in the caller's units. */
function errorOf({ job, point }: Trial, exponents: Exponents): ErrorEstimate | undefined {
  const { errors } = job;
  const latest = errors?.watch.latest;
  if (!errors || !latest) return undefined;
  const norm = latest.norm ?? errors.norm;
  const exponent = {
    euclidean: exponents.solution,
    energy: exponents.rhs - exponents.matrix / 2,
    range: exponents.rhs,
    preconditioner: exponents.rhs,
  }[norm];
  return {
    value: timesPower(latest.value, exponent),
    relative: ratio(latest.value, errors.watch.sizeOf(point)),
    norm,
    kind: latest.kind,
    ...(latest.lowerBound !== undefined && { lowerBound: timesPower(latest.lowerBound, exponent) }),
  };
}
