// How the preconditioners of plans are built and kept up.
import type {
  LinearOperator,
  OperatorLike,
  Preconditioner,
  PreconditionerFactory,
} from "@krylov/core";
import { refreshPreconditioner, setUpPreconditioner } from "@krylov/core/internal";
import type { Request } from "../request.js";
import { registry } from "../solvers.js";
import type { Candidate, Recipe, Task } from "./plan.js";

/** A preconditioner of a plan. */
export type Preconditioning = Pick<Candidate, "preconditioner" | "keepsCallers" | "traits"> &
  Recipe;

export const NONE: Preconditioning = { preconditioner: "none" };

/** The steps that a refresh costs, where that is not as for an incomplete factorization. */
const REFRESH_STEPS: Readonly<Record<string, number>> = {
  jacobi: 1,
  columnScaling: 1,
  ssor: 2,
  sor: 2,
  amg: 12,
};
const INCOMPLETE_STEPS = 8;
/** A complete factorization does a multiply-add in about this share of the time that a solve takes for an entry. */
const DENSE_SPEED = 0.06;

/** The steps that refreshing a preconditioner costs. */
export function refreshSteps(M: OperatorLike): number {
  const { name, info } = M as Preconditioner<{ work?: number; entries?: number }>;
  if (info.work && info.entries) return INCOMPLETE_STEPS + (DENSE_SPEED * info.work) / info.entries;
  return REFRESH_STEPS[name] ?? INCOMPLETE_STEPS;
}

function recipeOf(
  factory: PreconditionerFactory,
  target: () => LinearOperator,
  options?: object,
): Recipe {
  return {
    build: (home) => setUpPreconditioner(factory, target(), { ...options }, home),
    refresh: (M) => refreshPreconditioner(M as Preconditioner, target()),
    refreshSteps,
  };
}

/** The registry's preconditioner of that name, for sign·(A − shift·I). */
export function named(
  { matrices }: Task,
  name: string,
  options?: object,
  sign: number = 1,
): Preconditioning {
  const recipe = recipeOf(
    registry.get("preconditioner", name),
    () => matrices.target(sign),
    options,
  );
  return { preconditioner: name, ...recipe };
}

/** The caller's preconditioner: built already, or given by name, or none. */
export function callersRecipe(
  { factory, factoryOptions, preconditioner }: Request,
  task: Task,
): Recipe {
  if (!factory)
    return preconditioner && preconditioner !== "none" ? { build: () => preconditioner } : {};
  const target = (): LinearOperator => (factory.requires.entries ? task.matrices.target() : task.A);
  return recipeOf(factory, target, factoryOptions);
}
