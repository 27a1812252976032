import { timesPower } from "../driver/scaling.js";
import type { Job, Outcome } from "./drive.js";
import { ratio } from "./goal.js";
import type { LinearMethod } from "./method.js";
import type { ErrorEstimate } from "./result.js";
import type { Settings } from "./session.js";

/** The powers of two by which the caller's quantities exceed the driver's. */
export interface Exponents {
  readonly rhs: number;
  readonly matrix: number;
  readonly solution: number;
}

/** What the message adds to the ending. A method has its say through `details.warning`. */
export function noteOf(
  job: Job,
  { point, ending, byEstimate }: Outcome,
  method: LinearMethod,
  { noiseNorm = -1 }: Settings,
  { warning }: Record<string, unknown>,
): string {
  const basis = job.errors?.watch.latest?.kind === "bound" ? "a bound on" : "an estimate of";
  const isLost = ending?.status === "max-iterations" || ending?.status === "stagnation";
  const notes = [
    byEstimate && `This rests on ${basis} the error, not on the residual.`,
    job.reportNorm(point.residualNorm) <= noiseNorm && "The residual has reached the noise level.",
    isLost && method.fitting && !job.fits && "If b is not in the range of A, use lsqr.",
    warning,
  ];
  return notes.map((note) => (note ? ` ${note}` : "")).join("");
}

/** The error figure in the caller's units. */
export function errorOf(
  { errors, goal }: Job,
  { point }: Outcome,
  exponents: Exponents,
): ErrorEstimate | undefined {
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
    relative: ratio(
      latest.value,
      latest.norm ? latest.solutionNorm : goal.solutionNorm(point, norm),
    ),
    norm,
    kind: latest.kind,
    ...(latest.lowerBound !== undefined && { lowerBound: timesPower(latest.lowerBound, exponent) }),
  };
}
