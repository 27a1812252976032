import { KrylovError } from "@krylov/core";
import type { LinearMethod, LinearOperator, OperatorLike } from "@krylov/core";
import { openSession } from "@krylov/core/internal";
import type { Session } from "@krylov/core/internal";
import type { Candidate, Plan } from "./plan.js";

/** Tells plans apart from one way through the rules to the next. */
export const keyOf = ({ method, preconditioner, reason }: Plan): string =>
  `${method} ${preconditioner} ${reason}`;

/** Whether an error in setting a plan up means only that another plan is needed. */
export function isSetback(error: unknown): error is KrylovError {
  const codes = ["bad-pivot", "out-of-memory", "limit-exceeded"];
  return error instanceof KrylovError && codes.includes(error.code);
}

/** A plan that is set up. Runs that go on side by side share it, and the last to leave frees it. */
export class Stage {
  readonly plan: Candidate;
  readonly method: LinearMethod;
  readonly M?: OperatorLike;
  readonly session: Session;
  users = 0;

  constructor(plan: Candidate, method: LinearMethod, A: LinearOperator, options: object) {
    this.plan = plan;
    this.method = method;
    this.M = plan.build?.();
    this.session = openSession(method, A, { preconditioner: this.M, ...options, ...plan.options });
  }
}
