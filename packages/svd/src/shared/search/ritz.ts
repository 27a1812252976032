// The projected problem. Only wanted values are computed, at O(steps) each.
import type { RitzPair, Which } from "@krylov/core";
import { eigenvaluesAt, eigenvectorsFor } from "@krylov/processes/internal";
import type { StoredProcess } from "@krylov/processes/internal";
import { refine } from "../../diagnostics/refine.js";
import { ends, select } from "./selection.js";
import { margin, target } from "./task.js";
import type { Task } from "./task.js";

/** A Ritz value, and its place among the others: from 0 at the bottom, or from −1 at the top. */
export interface RitzValue {
  readonly value: number;
  readonly place: number;
}

/** A Ritz value with its vector of the projected matrix. */
export interface Ritz extends RitzValue {
  readonly small: Float64Array;
  readonly residual: number;
}

/** The steps in the basis, which is the number of Ritz values. */
export const stepsOf = ({ order, period }: StoredProcess): number => Math.floor(order / period);

export function valuesAt(process: StoredProcess, places: readonly number[]): RitzValue[] {
  const { order, period } = process;
  const first = order - stepsOf(process);
  const values = eigenvaluesAt(
    process,
    places.map((place) => (place < 0 ? order : first) + place),
  );
  return places.map((place, i) => ({
    place,
    value: period === 2 ? Math.max(values[i], 0) : values[i],
  }));
}

/** The Ritz values that could be among the `count` most wanted, ascending. */
export function candidates(process: StoredProcess, which: Which, count: number): RitzValue[] {
  const [bottom, top] = ends(which, count);
  const steps = stepsOf(process);
  const upper = Math.min(top, steps);
  const lower = Math.min(bottom, steps - upper);
  return valuesAt(process, [
    ...Array.from({ length: lower }, (_, i) => i),
    ...Array.from({ length: upper }, (_, i) => i - upper),
  ]);
}

/** Adds the small vectors and the residuals ξ, (3.27). */
export function withVectors(
  process: StoredProcess,
  values: readonly RitzValue[],
  window?: number,
): Ritz[] {
  const shifts = values.map(({ value }) => value);
  return eigenvectorsFor(process, shifts, window).map((small, i) => ({
    ...values[i],
    small,
    residual: process.leaving * Math.abs(small[small.length - 1]),
  }));
}

/** Replaces residuals by the smaller bounds that the gaps between values give. */
function refined(process: StoredProcess, wanted: readonly Ritz[]): Ritz[] {
  const steps = stepsOf(process);
  const rank = ({ place }: RitzValue): number => (place + steps) % steps;
  const own = new Set(wanted.map(rank));
  const beside = new Set([...own].flatMap((i) => [i - 1, i + 1]));
  const others = [...beside].filter((i) => i >= 0 && i < steps && !own.has(i));
  if (others.length === 0) return [...wanted];
  const all = [...wanted, ...withVectors(process, valuesAt(process, others))];
  all.sort((a, b) => rank(a) - rank(b));
  const bounds = refine(
    all.map(({ value }) => value),
    all.map(({ residual }) => residual),
  ).bounds;
  return wanted.map((ritz) => ({ ...ritz, residual: bounds[all.indexOf(ritz)] }));
}

/** Where a search stands. */
export interface Review {
  /** The locked pairs that are still among the wanted. */
  readonly kept: readonly RitzPair[];
  /** The Ritz pairs that are among the wanted. */
  readonly wanted: readonly Ritz[];
  /** Those of them that have not converged, the furthest from it first. */
  readonly open: readonly Ritz[];
  /** A lower bound on the operator's norm. */
  readonly norm: number;
  /** Some wanted values are beyond the task's `reach`, and are left to the next pass. */
  readonly isCut?: boolean;
}

/** Whether gap bounds decide. They certify only values, and only if no neighbour was missed. */
export const usesGaps = (task: Task): boolean => !task.vectors && !task.verify;

/** Picks the wanted values from the locked and the Ritz values, and tests them. */
export function review(
  task: Task,
  process: StoredProcess,
  locked: readonly RitzPair[],
  known: number,
): Review {
  const { which, count } = task;
  const values = candidates(process, which, count);
  const unseen = [0, -1].filter((end) => !values.some(({ place }) => place === end));
  const extremes = valuesAt(process, task.nonnegative ? unseen.filter((end) => end < 0) : unseen);
  const norm = [...values, ...extremes].reduce(
    (most, r) => Math.max(most, Math.abs(r.value)),
    known,
  );

  // A locked pair gives way only to a value that is truly further out, so that the passes end.
  const chosen = select<RitzPair | RitzValue>([...locked, ...values], which, count, (item) =>
    "place" in item ? 0 : margin(task, norm, item.value) / 2,
  );
  const isInReach = ({ value }: RitzValue | RitzPair): boolean =>
    !task.reach || Math.abs(value) * task.reach >= norm;
  const isCut = !chosen.every(isInReach);
  const fresh = chosen.filter((item) => "place" in item).filter(isInReach);
  const plain = withVectors(process, fresh, task.careful ? Infinity : undefined);
  const wanted = usesGaps(task) && locked.length === 0 ? refined(process, plain) : plain;
  // What is left of a dominant pair's error would swamp the values after it.
  const excess = ({ residual, value }: Ritz): number =>
    residual / (isCut ? Number.EPSILON * norm : target(task, norm, value));
  const open = wanted.filter((ritz) => excess(ritz) > 1).sort((a, b) => excess(b) - excess(a));
  return { kept: locked.filter((pair) => chosen.includes(pair)), wanted, open, norm, isCut };
}
