// The Krylov-Schur method: extend the decomposition, keep its best part, and repeat.
import { complex } from "@krylov/core";
import type { Complex, Ending, Run } from "@krylov/core";
import type { Monitor } from "@krylov/core/internal";
import type { KrylovSchur, Ritz } from "./decomposition.js";

/** What a search looks for. The θ are the operator's eigenvalues, which for an inverse are not A's. */
export interface Goal {
  readonly count: number;
  /** The eigenvalue of A that θ stands for. */
  valueOf(theta: Complex): Complex;
  /** How far that moves when θ moves by 1. */
  slope(theta: Complex): number;
  /** Higher for a more wanted eigenvalue of A. It changes no faster than the value. */
  score(value: Complex): number;
  /** The residual that will do for this eigenvalue of A, if the operator has this norm. */
  tolerance(value: Complex, norm: number): number;
  /** The most vectors that a basis may hold. */
  readonly mostVectors: number;
  readonly monitor: Monitor;
  /** Takes a residual or a value to the caller's units. */
  toCaller(size: number): number;
}

/** Extends and truncates a decomposition, and shows the steps to the caller. */
export class Cycles {
  readonly process: KrylovSchur;
  /** The Ritz pairs of the last cycle, the best first. */
  pairs: Ritz[] = [];
  ending?: Ending;
  /** The values that the last cycle kept, the unwanted ones included. */
  kept: Complex[] = [];
  readonly goal: Goal;
  private restarts = 0;

  constructor(process: KrylovSchur, goal: Goal) {
    this.process = process;
    this.goal = goal;
  }

  /** The residual at which a Ritz value has converged. */
  target(theta: Complex): number {
    const { goal, process } = this;
    const own = goal.tolerance(goal.valueOf(theta), process.norm) / goal.slope(theta);
    return Math.max(own || 0, Number.EPSILON * process.norm);
  }

  /** One cycle, which keeps the values that `score` prefers. It tells whether another may follow. */
  *run(
    score: (theta: Complex, isLocked: boolean) => number,
    shown: readonly Ritz[] = this.pairs,
  ): Run<boolean> {
    const { process, goal } = this;
    const { count, monitor } = goal;
    const { dimension } = process.space;
    // A basis that is too short can stall for ever, so it grows while the search lasts.
    const wished = Math.ceil((2 * count + 18) * Math.min(1 + this.restarts++ / 25, 5));
    const most = Math.max(count + 6, Math.min(wished, goal.mostVectors));
    const capacity =
      dimension <= Math.min(most + 30, goal.mostVectors) ? dimension : Math.min(most, dimension);
    const wanted = shown.slice(0, count);
    const residual = Math.max(
      0,
      ...wanted.map(({ value, residual }) => residual * goal.slope(value)),
    );
    const values = wanted.map(({ value }) => goal.valueOf(value)).flatMap(({ re, im }) => [re, im]);
    while (process.basis.length < capacity) {
      const status = monitor.interruption() ?? (process.extend() ? undefined : "non-finite");
      if (status) this.ending = { status };
      if (status) break;
      const estimate = wanted.length > 0 ? residual : process.norm;
      yield monitor.step(goal.toCaller(estimate), () => Float64Array.from(values, goal.toCaller));
    }
    monitor.close();
    const size = process.basis.length;
    if (this.ending?.status !== "non-finite" && size > 0) {
      const keep =
        size === dimension || this.ending
          ? size
          : count + Math.floor((0.4 + 0.1 * (this.restarts % 2)) * (size - count));
      if (this.shorten(keep, score)) {
        this.kept = this.pairs.map(({ value }) => value);
        return !this.ending;
      }
      this.ending = { status: "breakdown", message: "The projected problem could not be solved." };
    }
    this.pairs = [];
    return false;
  }

  /** Keeps the `count` best values. */
  shorten(count: number, score: (theta: Complex, isLocked: boolean) => number): boolean {
    if (!this.process.truncate(count, score)) return false;
    const rank = ({ value, isLocked }: Ritz): number => score(value, isLocked);
    const upper = ({ value }: Ritz): number => this.goal.valueOf(value).im;
    this.pairs = this.process
      .pairs((theta) => Math.max(this.target(theta), 16 * Number.EPSILON * this.process.norm))
      .sort((a, b) => rank(b) - rank(a) || upper(b) - upper(a));
    return true;
  }
}

/** The next value counts as settled when its residual is this share of its distance from the wanted ones. */
const SETTLED = 0.1;

/**
 * Finds the wanted pairs. One Krylov space holds a single copy of a repeated value, so with `verify`
 * they are locked, and the search goes on from a random vector until its best new value settles
 * among the unwanted ones.
 */
export function* findPairs(process: KrylovSchur, goal: Goal, verify: boolean): Run<Cycles> {
  const { count } = goal;
  const cycles = new Cycles(process, goal);
  const plain = (theta: Complex): number => goal.score(goal.valueOf(theta));
  // A locked value gives way only to one that is truly better, so that the passes end.
  const score = (theta: Complex, isLocked: boolean): number =>
    plain(theta) +
    (isLocked
      ? Math.max(4 * cycles.target(theta), 64 * Number.EPSILON * process.norm) * goal.slope(theta)
      : 0);
  const hasConverged = ({ value, residual }: Ritz): boolean => residual <= cycles.target(value);
  while ((yield* cycles.run(score)) && process.basis.length < process.space.dimension) {
    const wanted = cycles.pairs.slice(0, count);
    if (wanted.every(({ isLocked }) => isLocked)) {
      const next = cycles.pairs.find(({ isLocked }) => !isLocked);
      if (!next || hasConverged(next)) break;
      const distance = plain(wanted[count - 1].value) - plain(next.value);
      if (next.residual * goal.slope(next.value) <= SETTLED * distance) break;
    } else if (wanted.every(hasConverged)) {
      if (!verify || !cycles.shorten(count, score)) break;
      process.lock();
    }
  }
  if (cycles.pairs.length > 0) cycles.shorten(count, score);
  return cycles;
}

/** The distance from θ to the nearest of these values. */
export function distanceTo(values: readonly Complex[], theta: Complex): number {
  return values.reduce(
    (least, value) => Math.min(least, complex.abs(complex.sub(value, theta))),
    Infinity,
  );
}
