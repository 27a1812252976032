import type { Which } from "@krylov/core";
import { margin } from "./task.js";
import type { Task } from "./task.js";

/** How many values can come from the bottom and from the top of a spectrum. */
export function ends(which: Which, count: number): [bottom: number, top: number] {
  if (which === "both-ends") return [Math.floor(count / 2), Math.ceil(count / 2)];
  return [which === "largest" ? 0 : count, which === "smallest" ? 0 : count];
}

/**
 * The `count` most wanted items.
 *
 * @param bonus How much further out than its value an item counts.
 */
export function select<Item extends { readonly value: number }>(
  items: readonly Item[],
  which: Which,
  count: number,
  bonus: (item: Item) => number = () => 0,
): Item[] {
  const best = (from: readonly Item[], many: number, key: (value: number) => number): Item[] =>
    [...from].sort((a, b) => key(b.value) + bonus(b) - (key(a.value) + bonus(a))).slice(0, many);
  if (which === "magnitude") return best(items, count, Math.abs);
  const [bottom, top] = ends(which, count);
  const upper = best(items, top, (value) => value);
  const rest = items.filter((item) => !upper.includes(item));
  return [...upper, ...best(rest, bottom, (value) => -value)];
}

/** A point beyond which no value may be left unfound. */
export interface Threshold {
  readonly at: number;
  /** 1 if the forbidden side lies above, −1 if below. */
  readonly direction: 1 | -1;
}

/** The thresholds for a full set of values. A further copy of the innermost one would change nothing. */
export function thresholdsAround(task: Task, values: readonly number[], norm: number): Threshold[] {
  const threshold = (value: number, direction: 1 | -1): Threshold => ({
    at: value + direction * margin(task, norm, value),
    direction,
  });
  if (task.which === "magnitude") {
    const least = values.reduce((low, value) => Math.min(low, Math.abs(value)), Infinity);
    return [threshold(least, 1), threshold(-least, -1)];
  }
  const sorted = Float64Array.from(values).sort();
  const [bottom, top] = ends(task.which, sorted.length);
  return [
    ...(top > 0 ? [threshold(sorted[sorted.length - top], 1)] : []),
    ...(bottom > 0 ? [threshold(sorted[bottom - 1], -1)] : []),
  ].filter(({ at }) => at > 0 || !task.nonnegative);
}
