import type { LinearOperator } from "@krylov/core";
import { EntryRules } from "./entry-rules.js";
import { entryBytes, NONE } from "./parts.js";
import { nameOf } from "./plan.js";
import type { Plans, Task } from "./plan.js";
import { patientMethods, quickMethods } from "./product-rules.js";
import type { System } from "./system.js";

/** Up to this order, n products to read the entries cost about what slow plans have cost by then. */
const READABLE = 10_000;

/** The plans for a square system. */
export function* solverPlans({ preconditioner, budget }: Task, system: System): Plans {
  if (preconditioner !== undefined) {
    const M =
      preconditioner === "none"
        ? NONE
        : { preconditioner: nameOf(preconditioner), build: () => preconditioner };
    // Those that are built by name say whether they are Hermitian. Any other may be.
    const isBuilt = M !== NONE && M.preconditioner !== "custom";
    const claim = (preconditioner as Partial<LinearOperator>).hermitian;
    const hermitian = (claim ?? !isBuilt) && system.hermitian;
    const setting = { system, budget, M, hermitian, because: "the preconditioner is the caller's" };
    yield* patientMethods(setting, yield* quickMethods(setting));
    return "Only the method could be changed: name another preconditioner, or leave it open.";
  }
  if (system.entries) return yield* new EntryRules(system, system.entries, budget).plans();

  const { hermitian, operator, size } = system;
  const setting = { system, budget, M: NONE, hermitian, because: "only products with A are known" };
  const last = yield* quickMethods(setting);
  if (last?.status === "non-finite") return undefined;
  if (size <= READABLE && !operator.distribution) {
    const entries = system.readEntries(budget / entryBytes(operator.field) / 8);
    if (entries) return yield* new EntryRules(system, entries, budget).plans();
  }
  yield* patientMethods(setting, last);
  return "Give the entries of A, or a preconditioner.";
}
