// The pieces from which the rules put their plans together.
import type { CsrData, OperatorLike } from "@krylov/core";
import { csrOperator, widthOf } from "@krylov/core/internal";
import { registry } from "../registry.js";
import type { Candidate } from "./plan.js";
import type { System } from "./system.js";

/** A preconditioner of a plan. */
export type Preconditioning = Pick<Candidate, "preconditioner" | "build">;

export const NONE: Preconditioning = { preconditioner: "none" };

/** The registry's preconditioner of that name, for these entries. */
export function named(name: string, A: CsrData, options?: object): Preconditioning {
  const build = (): OperatorLike =>
    registry.get("preconditioner", name)(csrOperator(A), { ...options });
  return { preconditioner: name, build };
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
  { size, vectorBytes }: System,
  bytes: number,
  wanted: number = RESTART,
): Pick<Candidate, "method" | "options"> {
  const restart = Math.min(wanted, Math.floor(bytes / Math.max(1, vectorBytes)) - 1);
  if (restart < Math.max(1, Math.min(LEAST_RESTART, size))) return { method: "bicgstab" };
  return { method: "gmres", options: { restart } };
}

/** Simple preconditioners take about as many steps as a plane grid of this size is wide. */
export function gridSteps({ size }: System): number {
  return Math.max(50, Math.ceil(Math.sqrt(size)));
}
