import type { Run } from "../driver/run.js";
import type { Point } from "./goal.js";
import { interruptionOf } from "./job.js";
import type { Job } from "./job.js";

/** Once a step gains less than this factor, a Krylov method makes better use of the factors. */
const QUICK = 1e3;

/**
 * Iterative refinement x ← x + A⁻¹(b − A·x) with complete factors, for as long as it gains quickly.
 * It returns the best point, which is usually the first.
 */
export function* refine(job: Job, invert: NonNullable<Job["invert"]>, start: Point): Run<Point> {
  const { goal, domain, monitor } = job;
  let best = start;
  while (best.distance > 1 && !interruptionOf(job)) {
    const x = domain.create();
    invert(best.r, x);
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
