import type { LinearOperator } from "@krylov/core";
import { DistributedRules } from "./distributed-rules.js";
import { entryPlans } from "./entry-rules.js";
import { entryBytes } from "./parts.js";
import { nameOf } from "./plan.js";
import type { Plans, Task } from "./plan.js";
import { patientMethods, quickMethods } from "./product-rules.js";
import { NONE } from "./recipes.js";
import type { Preconditioning } from "./recipes.js";

/** Up to this order, n products to read the entries cost about what slow plans have cost by then. */
const READABLE = 10_000;

/** The built-in preconditioners for which M⁻¹r is close to the error. */
const NEAR_INVERSES = ["amg", "cholesky", "ldl", "lu"];

/** The plans for a square system. */
export function* solverPlans(task: Task): Plans {
  const { A, matrices, preconditioner, budget } = task;
  if (preconditioner !== undefined) {
    const name = nameOf(preconditioner);
    const inverse = NEAR_INVERSES.includes(name) ? "close" : undefined;
    const M: Preconditioning = { preconditioner: name, keepsCallers: true, traits: { inverse } };
    // Those that are built by name say whether they are Hermitian. Any other may be.
    const claim = (preconditioner as Partial<LinearOperator>).hermitian;
    const hermitian = (claim ?? (name === "none" || name === "custom")) && matrices.isHermitian;
    const setting = { task, M, hermitian, because: "the preconditioner is the caller's" };
    yield* patientMethods(setting, yield* quickMethods(setting));
    return "Only the method could be changed: name another preconditioner, or leave it open.";
  }
  if (A.distributed) return yield* new DistributedRules(task).plans();
  if (task.system.entries) return yield* entryPlans(task);

  const setting = {
    task,
    M: NONE,
    hermitian: matrices.isHermitian,
    because: "only products with A are known",
  };
  const last = yield* quickMethods(setting);
  if (last?.status === "non-finite") return undefined;
  if (
    A.rows <= READABLE &&
    !A.distribution &&
    matrices.readEntries(budget / entryBytes(A.field) / 8)
  )
    return yield* entryPlans(task);
  yield* patientMethods(setting, last);
  return "Give the entries of A, or a preconditioner.";
}
