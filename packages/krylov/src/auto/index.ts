import type { LinearOperator } from "@krylov/core";
import type { Session } from "@krylov/core/internal";
import type { LinearKind, Request } from "../request.js";
import type { Plan } from "./plan.js";
import { AutoSession } from "./session.js";

export type { Attempt, Plan } from "./plan.js";

/** What `"auto"` would try first on this matrix. Nothing is set up. */
export function firstPlan(
  A: LinearOperator,
  kind: LinearKind = A.rows === A.cols ? "solver" : "least-squares",
): Plan {
  const [{ method, preconditioner, reason }] = new AutoSession({ kind, A, options: {} }).plans();
  return { method, preconditioner, reason };
}

/** A session that chooses its own plans. Its results have `attempts`. */
export function openAuto(request: Request): Session {
  return new AutoSession(request).prepare();
}
