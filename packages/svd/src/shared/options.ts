import { KrylovError } from "@krylov/core";
import type { MassLike, OptionSpec, OptionSpecs, SpectralContext } from "@krylov/core";
import type { ReorthogonalizationOptions } from "@krylov/processes";
import { reorthogonalizationOptions } from "@krylov/processes/internal";
import type { ProcessSettings, Side } from "@krylov/processes/internal";
import type { Restarting, Task } from "./search/task.js";

/** The options of `lansvd`, `laneig`, `svdViaNormal` and `svdViaAugmented`. */
export interface StoredBasisOptions extends ReorthogonalizationOptions {
  /** The most steps that the basis holds before a thick restart; at least k + 3. */
  restart?: number;
  /** Without `restart`, the bytes that the basis may fill before it is first restarted. */
  memoryBudget: number;
}

export const memoryBudgetOption: OptionSpec = {
  type: "number",
  min: 0,
  max: Infinity,
  default: 2 ** 30,
  summary: "The bytes that stored bases may take",
};

export const storedBasisOptions: OptionSpecs<StoredBasisOptions> = {
  ...reorthogonalizationOptions,
  restart: {
    type: "integer",
    min: 4,
    max: Infinity,
    summary: "The most steps in the basis; as many as memoryBudget allows unless stated",
  },
  memoryBudget: memoryBudgetOption,
};

/** The option of the methods for K·x = λ·M·x. */
export interface MassOptions {
  /** The M of K·x = λ·M·x: a positive definite matrix or operator, or the diagonal of a lumped mass. */
  mass?: MassLike;
}

export const massOption: OptionSpec = {
  type: "object",
  summary: "The M of K·x = λ·M·x: a matrix, or the diagonal of a lumped mass",
};

/** Throws if some unknowns have no mass, which only shift-invert can take. */
export function refuseMassless({ mass }: SpectralContext, user: string): void {
  if (!mass?.isSingular) return;
  const message = `${user} needs a mass without zeros on its diagonal. With zeros, eigsh can find the smallest values or those near a shift, if it can factor the matrix.`;
  throw new KrylovError("unsupported", message, { option: "mass" });
}

/** Throws unless a basis of this size leaves room to work beside k values. */
export function checkRestart({ count, space }: SpectralContext, restart: number): void {
  const least = Math.min(count + 3, space.dimension);
  if (restart >= least) return;
  const message = `For ${count} values, restart must be at least ${least}, not ${restart}.`;
  throw new KrylovError("invalid-option", message, { option: "restart" });
}

/** The steps whose vectors fit the budget. It counts whole vectors, so that all processes agree. */
export function stepsWithin(budget: number, sides: readonly Pick<Side, "space">[]): number {
  return Math.floor(
    budget / sides.reduce((sum, { space }) => sum + 8 * space.width * space.dimension, 0),
  );
}

/**
 * How many vectors to keep, in a cycle of three. A fixed cut can stay inside a cluster for ever, and
 * repeats nearly the same shifts.
 */
export function varyingKeep(count: number, size: number, restarts: number): number {
  return count + Math.floor([0.4, 0.3, 0.7][restarts % 3] * (size - count));
}

function restartingOf(
  context: SpectralContext,
  sides: readonly Side[],
  options: Partial<StoredBasisOptions>,
): Restarting {
  const { count } = context;
  const { restart, memoryBudget = memoryBudgetOption.default as number } = options;
  if (restart !== undefined) checkRestart(context, restart);
  const first =
    restart ?? Math.max(stepsWithin(memoryBudget, sides) - count, count + 10 + (count >> 1));
  // After a restart every step is fully reorthogonalized, and a long basis no longer pays.
  const later = restart ?? Math.min(first, 3 * count + 60);
  return {
    capacity: (restarts) => (restarts === 0 ? first : later),
    keep: (_, __, restarts) => varyingKeep(count, later, restarts),
  };
}

/**
 * Larsen's optimistic ε₁, and δ as large as the tolerance permits. That saves a quarter of the
 * reorthogonalization. If it ever costs accuracy, the driver's test fails and a careful run follows.
 */
export function thrifty(
  { rtol }: SpectralContext,
  memoryBudget: number,
): Partial<StoredBasisOptions> {
  const delta = Math.min(rtol, 1e-8);
  return delta < 1e-10
    ? { memoryBudget }
    : { memoryBudget, roundoffLevel: Number.EPSILON, delta, eta: 2e-4 * delta };
}

/** A search with partial reorthogonalization, whose basis grows as far as the options allow. */
export function storedTask(
  context: SpectralContext,
  sides: readonly Side[],
  options: Partial<StoredBasisOptions>,
): Task {
  const settings: ProcessSettings = context.careful
    ? { ...options, reorthogonalization: "full" }
    : // Lost orthogonality spoils Ritz vectors by a share of δ, but Ritz values only by δ².
      { ...options, accuracy: context.vectors ? 100 * context.rtol : undefined };
  return { ...context, sides, settings, restarting: restartingOf(context, sides, options) };
}
