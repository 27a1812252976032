import type { LinearOperator, OperatorLike, SolveResult, Status } from "@krylov/core";

/** A method and a preconditioner that `"auto"` chose, and why. */
export interface Plan {
  readonly method: string;
  /** Its name; `"none"`; or `"custom"` for the caller's own operator. */
  readonly preconditioner: string;
  readonly reason: string;
}

/** How one plan went. */
export interface Attempt extends Plan {
  /** A plan that was too slow ends as `"stagnation"`, one that could not be set up as `"breakdown"`. */
  readonly status: Status;
  readonly iterations: number;
  readonly relativeResidual: number;
}

/** What the rules are asked about. */
export interface Task {
  readonly A: LinearOperator;
  /** The caller's, which every plan must keep. Absent if the choice is open. */
  readonly preconditioner?: OperatorLike | "none";
  /** The checked options that all methods share. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The bytes that a preconditioner and a stored basis may take. */
  readonly budget: number;
}

/** A plan, with what it takes to run it. */
export interface Candidate extends Plan {
  /** Builds the preconditioner. If that fails for a pivot or for memory, the next plan follows. */
  readonly build?: () => OperatorLike;
  /** The method's own options. */
  readonly options?: object;
  /**
   * After this many steps the plan goes on only while its rate promises the end within as many more.
   * Without it, the plan runs until it ends by itself.
   */
  readonly patience?: number;
  /** Start from the caller's `x0`, and not from the best x so far. */
  readonly fresh?: boolean;
}

/**
 * Plans in the order to try them; there is at least one. Each `yield` returns the result of a plan
 * that did not converge, or nothing if it did not run. The generator may return a sentence for the
 * final message.
 */
export type Plans = Generator<Candidate, string | undefined, SolveResult | undefined>;

/** The name under which a plan lists the caller's preconditioner. */
export function nameOf(preconditioner: OperatorLike | "none"): string {
  if (preconditioner === "none") return "none";
  const { name, info } = preconditioner as { name?: unknown; info?: unknown };
  return info !== undefined && typeof name === "string" ? name : "custom";
}
