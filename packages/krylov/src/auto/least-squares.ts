import { nameOf } from "./plan.js";
import type { Plans, Task } from "./plan.js";

/** The plans for a fit. */
export function* leastSquaresPlans({ preconditioner = "none" }: Task): Plans {
  const build = preconditioner === "none" ? undefined : () => preconditioner;
  yield { method: "lsqr", preconditioner: nameOf(preconditioner), build, reason: "this is a fit" };
  return undefined;
}
