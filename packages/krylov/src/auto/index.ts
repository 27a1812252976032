import { findAsymmetry, openSession } from "@krylov/core";
import type { LinearOperator, Session, Status } from "@krylov/core";
import { registry } from "../registry.js";
import type { LinearKind, Request } from "../request.js";

/** A method and a preconditioner that `"auto"` chose, and why. */
export interface Plan {
  readonly method: string;
  readonly preconditioner: string;
  readonly reason: string;
}

/** How one plan went. */
export interface Attempt extends Plan {
  readonly status: Status;
  readonly iterations: number;
  readonly relativeResidual: number;
}

/** What `"auto"` would try first on this matrix. */
export function firstPlan(
  A: LinearOperator,
  kind: LinearKind = A.rows === A.cols ? "solver" : "least-squares",
): Plan {
  if (kind === "least-squares") return { method: "lsqr", preconditioner: "none", reason: "a fit" };
  const symmetric = A.toCsr && A.rows === A.cols && !findAsymmetry(A.toCsr());
  return symmetric
    ? { method: "cg", preconditioner: "none", reason: "A is symmetric" }
    : { method: "gmres", preconditioner: "none", reason: "A is not known to be symmetric" };
}

/** A session that chooses its own plans. Its results have `attempts`. */
export function openAuto({ kind, A, preconditioner, options }: Request): Session {
  const method = registry.get(kind, firstPlan(A, kind).method);
  return openSession(method, A, {
    ...options,
    preconditioner: preconditioner === "none" ? undefined : preconditioner,
  });
}
