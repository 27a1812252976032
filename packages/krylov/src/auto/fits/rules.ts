import type { Preconditioner } from "@krylov/core";
import { FitSizes, widthOf } from "@krylov/core/internal";
import { nameOf } from "../plan.js";
import type { Plans, Task } from "../plan.js";
import { EntryPlans } from "./entry-plans.js";

/** The plans that need only products, with the caller's preconditioner or with none. */
function* productPlans(task: Task): Plans<boolean> {
  const { A, preconditioner = "none", system } = task;
  const budget = -system.A.domain.communicator.max(-task.budget);
  const name = nameOf(preconditioner);
  const kept = { method: "lsqr", preconditioner: name, keepsCallers: true };
  const rank = Math.min(A.rows, A.cols);
  const basisFits = 8 * widthOf(A.field) * (name === "none" ? 1 : 2) * A.cols * rank <= budget;
  const options = basisFits ? { maxIterations: Math.max(5000, 10 * rank) } : undefined;
  const result = yield { ...kept, options, reason: "it suits any shape and rank" };
  if (!basisFits || (result?.status !== "max-iterations" && result?.status !== "stagnation"))
    return false;
  yield {
    ...kept,
    options: { reorthogonalization: "one-sided" },
    reason: "rounding delayed lsqr, and an orthogonal basis fits in memory",
  };
  return true;
}

/** The plans for a fit. Unless the caller brings a preconditioner, they end at the shortest solution. */
export function* leastSquaresPlans(task: Task): Plans {
  const { preconditioner, options, system } = task;
  if (preconditioner && (preconditioner as Partial<Preconditioner>).approximates === "AAᴴ") {
    const reason = "the preconditioner approximates AAᴴ";
    yield { method: "craig", preconditioner: nameOf(preconditioner), keepsCallers: true, reason };
    return undefined;
  }

  // Where stopping early is what regularizes, a preconditioner would change the answer.
  const sizes = preconditioner || options.noiseNorm !== undefined ? undefined : FitSizes.of(system);
  const byEntries = sizes && system.norm > 0 ? new EntryPlans(task, sizes) : undefined;
  if (byEntries) yield* byEntries.first();
  const hadBasis = yield* productPlans(task);
  if (byEntries) yield* byEntries.last();
  return hadBasis || byEntries
    ? "If the problem is ill-posed, give damp or noiseNorm."
    : "If A has full column rank, try the preconditioner incompleteQr; if it is ill-posed, give damp or noiseNorm.";
}
