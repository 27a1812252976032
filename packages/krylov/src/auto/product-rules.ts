import { general, gridSteps, RESTART, withBasis } from "./parts.js";
import type { Plans, Setback, Task } from "./plan.js";
import type { Preconditioning } from "./recipes.js";

/** Beyond this, orthogonalization costs more than the longer cycle saves. */
const LONGEST_RESTART = 500;

/** What is fixed while only the method is open. */
export interface Setting {
  readonly task: Task;
  readonly M: Preconditioning;
  /** A is Hermitian, and the preconditioner may be. */
  readonly hermitian: boolean;
  /** The start of each reason. */
  readonly because: string;
}

/** The methods with short recurrences or cycles, each given up if it is slow. */
export function* quickMethods(
  { task, M, hermitian, because }: Setting,
  patience: number = 4 * gridSteps(task),
): Plans<Setback | undefined> {
  if (hermitian) {
    const reason = `${because}; A is symmetric and may be definite`;
    const result = yield { method: "cg", ...M, reason, patience };
    if (result?.status === "indefinite-preconditioner") return result;
    const next = `${because}; A is symmetric, and minres does not need it to be definite`;
    return yield { method: "minres", ...M, reason: next, patience };
  }
  const first = withBasis(task, task.budget);
  const result = yield {
    ...first,
    ...general(M),
    reason: `${because}; symmetry cannot be used`,
    patience,
  };
  if (first.method === "bicgstab") return result;
  const reason = `${because}; bicgstab has no restarts that could stall it`;
  return yield { method: "bicgstab", ...general(M), reason, patience };
}

/** The most robust methods that fit, for as long as they take. `last` is what the quick ones gave. */
export function* patientMethods(setting: Setting, last: Setback | undefined): Plans {
  const { task, M, hermitian, because } = setting;
  if (hermitian && last?.status !== "indefinite-preconditioner") {
    const reason = `${because}; minres goes on for as long as it takes`;
    const result = yield { method: "minres", ...M, reason };
    if (result?.status === "max-iterations") return undefined;
  }
  const wanted = Math.max(RESTART, Math.min(task.A.rows, LONGEST_RESTART));
  yield {
    ...withBasis(task, task.budget, wanted),
    ...general(M),
    reason: `${because}; this is the longest basis that is worth keeping within memoryBudget`,
  };
  return undefined;
}
