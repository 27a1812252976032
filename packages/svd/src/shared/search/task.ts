import type { RitzPair, SpectralContext, Vector } from "@krylov/core";
import type { ProcessSettings, Side } from "@krylov/processes/internal";

/** When a basis is cut back, and to what. */
export interface Restarting {
  /** The most steps that the basis may hold, after this many restarts. */
  capacity(restarts: number): number;
  /** The Ritz vectors to keep of `size`, when `converged` wanted ones have converged. */
  keep(size: number, converged: number, restarts: number): number;
  /** Keep harmonic Ritz vectors. Only for the smallest singular values. */
  readonly harmonic?: boolean;
}

/**
 * A search for extreme values of a three-term process: eigenvalues if it has one side, singular
 * values if it has two. The first side holds the `right` vectors.
 */
export interface Task extends Pick<
  SpectralContext,
  "normal" | "count" | "which" | "vectors" | "verify" | "seed" | "known" | "careful" | "details"
> {
  readonly sides: readonly Side[];
  readonly start?: Vector;
  readonly settings: ProcessSettings;
  readonly restarting: Restarting;
  /** No value is negative. */
  readonly nonnegative?: boolean;
  /** The `known` pairs may dwarf the others, so they are projected out of every product. */
  readonly isDeflated?: boolean;
  /** A pass finds only the values within this factor of its largest. The next one is deflated. */
  readonly reach?: number;
  /** Applies the operator once more to each Ritz vector, which the recurrence gives for nothing. */
  readonly purifies?: boolean;
  /** The residual that satisfies the caller for this value, if the operator's norm is `norm`. */
  tolerance(norm: number, value: number): number;
  /** The pair that the caller is shown for one of the process, if they differ. */
  present?(pair: RitzPair, norm: number): RitzPair;
}

/** The residual to aim at. Deflation and rounding add to it, so it is below the caller's. */
export function target(task: Task, norm: number, value: number): number {
  const share = task.careful ? 0.25 / Math.sqrt(task.count) : 0.4;
  return Math.max(share * task.tolerance(norm, value), Number.EPSILON * norm);
}

/** Values this close are the same to the caller, or to rounding. */
export function margin(task: Task, norm: number, value: number): number {
  return Math.max(task.tolerance(norm, value) / 2, 64 * Number.EPSILON * norm, 1e-150);
}
