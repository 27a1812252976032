// The pieces from which the rules put their plans together.
import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import type { Candidate, Task } from "./plan.js";

/** The bytes of one vector. */
export function vectorBytes({ A }: Task): number {
  return 8 * widthOf(A.field) * A.rows;
}

/** The bytes of one entry of a factor: its index and value, as kept and again on the kernels. */
export function entryBytes(field: CsrData["field"] | undefined): number {
  return 2 * (4 + 8 * widthOf(field));
}

/** The restart of gmres unless a plan asks for more. */
export const RESTART = 30;
/** With a shorter restart than this, gmres is no better than bicgstab, which keeps no basis. */
const LEAST_RESTART = 10;

/** gmres with as much of the restart as fits into `bytes`, or else bicgstab. */
export function withBasis(
  task: Task,
  bytes: number,
  wanted: number = RESTART,
): Pick<Candidate, "method" | "options"> {
  const restart = Math.min(wanted, Math.floor(bytes / Math.max(1, vectorBytes(task))) - 1);
  if (restart < Math.max(1, Math.min(LEAST_RESTART, task.A.rows))) return { method: "bicgstab" };
  return { method: "gmres", options: { restart } };
}

/** Simple preconditioners take about as many steps as a plane grid of this size is wide. */
export function gridSteps({ A }: Task): number {
  return Math.max(50, Math.ceil(Math.sqrt(A.rows)));
}

/** The plan for a method that needs no symmetry, and so may work on scaled rows. */
export function general<Plan extends Pick<Candidate, "traits">>(plan: Plan): Plan {
  return { ...plan, traits: { ...plan.traits, takesRowWeights: true } };
}
