import type {
  Arena,
  LinearMethod,
  LinearOperator,
  OperatorLike,
  Pause,
  Status,
  Work,
} from "@krylov/core";
import type { Settings, LastingSystem, Traits } from "@krylov/core/internal";
import type { Matrices } from "./matrices.js";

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

/** What the rules are asked about. It follows the present values of A and the present right-hand side. */
export interface Task {
  /** The caller's matrix, weighted but not shifted. */
  readonly A: LinearOperator;
  readonly system: LastingSystem;
  readonly matrices: Matrices;
  /** The caller's, which every plan must keep. Absent if the choice is open. */
  readonly preconditioner?: OperatorLike | "none";
  /** The checked options that all methods share. */
  readonly options: Settings;
  /** The bytes that a preconditioner and a stored basis may take. */
  readonly budget: number;
  /** How many right-hand sides are expected for these values of A, the present one included. */
  readonly solves: number;
}

/** How to make a preconditioner, and how to keep it up when the values of A change. */
export interface Recipe {
  /**
   * Builds it, in the memory of `home` if it likes. If that fails for a pivot or for memory, the next
   * plan follows.
   */
  readonly build?: (home: Arena) => OperatorLike | Work<OperatorLike>;
  /** Sets it up again, in place, for new values on the same pattern. Without this the rules start again. */
  readonly refresh?: (M: OperatorLike) => Work<unknown>;
  /** About how many steps of the method a refresh costs. */
  readonly refreshSteps?: (M: OperatorLike) => number;
}

/** A plan, with what it takes to run it. */
export interface Candidate extends Plan, Recipe {
  /** The method that the caller named, whose options are then the caller's. */
  readonly entry?: LinearMethod;
  /** It runs with the caller's preconditioner, if there is one, and builds none. */
  readonly keepsCallers?: boolean;
  /** The method's own options, and shared ones that the plan changes. */
  readonly options?: object;
  readonly traits?: Traits;
  /** The steps after which it is first judged. Without it, the plan runs until it ends by itself. */
  readonly patience?: number;
  /**
   * Whether a later plan is cheaper than `steps` more steps of this one now, and `later` steps for each
   * further right-hand side. Without it, the plan is given up once `steps` exceeds its patience.
   */
  readonly isBeaten?: (steps: number, later: number) => boolean | Work<boolean>;
  /** It is worth running only if it converges briskly from the start. */
  readonly isProbe?: boolean;
  /** Whether it still serves a right-hand side with these options. If not, the rules start again. */
  readonly suits?: (options: Settings) => boolean;
  /** Start from the caller's `x0`, and not from the best x so far. */
  readonly fresh?: boolean;
}

/** What the rules learn of a plan that did not converge. */
export interface Setback {
  readonly status: Status;
}

/**
 * Plans in the order to try them; there is at least one. Each `yield` of a plan returns how it ended, or
 * nothing if it did not run. The generator may return a sentence for the final message.
 */
export type Plans<Return = string | undefined> = Generator<
  Candidate | Pause,
  Return,
  Setback | undefined
>;

/** The rules of one call. */
export type Rules = (task: Task) => Plans;

/** Work that the rules do between plans. It has no steps, only pauses. */
export function between<Result>(work: Work<Result>): Plans<Result> {
  return work as Plans<Result>;
}

/** Tells plans apart from one way through the rules to the next. */
export function keyOf({ method, preconditioner, reason }: Plan): string {
  return `${method} ${preconditioner} ${reason}`;
}

/** The name under which a plan lists the caller's preconditioner. */
export function nameOf(preconditioner: OperatorLike | "none"): string {
  if (preconditioner === "none") return "none";
  const { name, info } = preconditioner as { name?: unknown; info?: unknown };
  return info !== undefined && typeof name === "string" ? name : "custom";
}
