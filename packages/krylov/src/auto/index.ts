import type { LinearMethod, LinearOperator } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import type { Use } from "@krylov/core/internal";
import { resolveRequest } from "../request.js";
import type { LinearKind, Request } from "../request.js";
import { directPlans } from "./factor-rules.js";
import { leastSquaresPlans } from "./fits/rules.js";
import type { Plan, Plans, Rules } from "./plan.js";
import { solverPlans } from "./rules.js";
import { PlanSession } from "./session.js";

export type { Attempt, Plan } from "./plan.js";

function* onlyPlan(entry: LinearMethod): Plans {
  yield { entry, method: entry.name, preconditioner: "", reason: "", keepsCallers: true };
  return undefined;
}

function rulesOf({ kind, isDirect, method }: Request): Rules {
  if (isDirect) return directPlans;
  if (method) return () => onlyPlan(method);
  return kind === "solver" ? solverPlans : leastSquaresPlans;
}

/** Inspects A for the named method, or for the automatic choice. The caller must dispose of the session. */
export function openPlans(request: Request, A: LinearOperator, use: Use = {}): PlanSession {
  return new PlanSession(request, A, rulesOf(request), use);
}

/** What `"auto"` would try first on this matrix. Nothing is set up. */
export function firstPlan(
  A: LinearOperator,
  kind: LinearKind = A.rows === A.cols ? "solver" : "least-squares",
): Plan {
  const session = openPlans(resolveRequest(kind, A), A);
  try {
    for (const item of runToEnd(session.plans())) {
      if ("phase" in item) continue;
      const { method, preconditioner, reason } = item;
      return { method, preconditioner, reason };
    }
    throw new Error("The rules always have a plan.");
  } finally {
    session.dispose();
  }
}
