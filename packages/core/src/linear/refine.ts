import type { Work } from "../driver/run.js";
import { scaleByPower } from "../driver/scaling.js";
import type { Vector } from "../space/vector-space.js";
import type { Goal, Point } from "./goal.js";
import { interruptionOf } from "./job.js";
import type { Job } from "./job.js";
import type { PreparedMethod } from "./prepared-method.js";

/** Writes A⁻¹r. */
type Invert = (r: Vector, out: Vector) => void;

/** Once a step gains less than this factor, a Krylov method makes better use of the factors. */
const QUICK = 1e3;
/** From this many unknowns on, a solve with factors takes long enough for a pause after it. */
const LONG_SOLVE = 20_000;

/**
 * Iterative refinement x ← x + A⁻¹(b − A·x) with complete factors, for as long as it gains quickly.
 * It returns the best point, which is usually the first.
 */
function* refine(job: Job, invert: Invert, start: Point): Work<Point> {
  const { goal, domain, monitor } = job;
  let best = start;
  while (best.distance > 1 && !interruptionOf(job)) {
    const x = domain.create();
    invert(best.r, x);
    // The test of x may take another solve with the factors.
    if (x.length >= LONG_SOLVE) yield { phase: "checking", share: 0 };
    domain.axpy(x, 1, best.x);
    job.representable(x);
    const point = goal.measure(x, false);
    if (!Number.isFinite(point.residualNorm + domain.norm(x))) break;
    yield monitor.step(job.reportNorm(point.residualNorm), () => job.reportVector(x));
    monitor.close();
    const gain = point.distance <= 1 ? Infinity : goal.gain(best, point);
    const worse = gain > 1 ? best : point;
    if (gain > 1) best = point;
    domain.release(worse.x, worse.r);
    if (!(gain >= QUICK)) break;
  }
  return best;
}

/**
 * The refinement that a plan's factors allow, if any.
 *
 * @param guess A⁻¹b, if it is known already. It is 2^exponent times larger than the driver's x.
 */
export function refinement(
  { method, M, traits }: PreparedMethod,
  ofFit: Goal["invert"],
  guess: Vector | undefined,
  exponent: number,
): Job["refine"] {
  if (method.fitting) return ofFit && ((job, start) => refine(job, ofFit, start));
  if (!M || traits?.inverse !== "complete") return undefined;
  const invert: Invert = (r, out) => {
    if (!guess) return M.apply(r, out);
    M.domain.copy(out, guess);
    scaleByPower(M.domain, out, -exponent);
    guess = undefined;
  };
  return (job, start) => refine(job, invert, start);
}
