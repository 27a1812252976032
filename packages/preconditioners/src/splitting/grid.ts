import { KrylovError } from "@krylov/core";
import type { OptionSpec } from "@krylov/core";

export const gridOption: OptionSpec = {
  type: "vector",
  summary: "The unknowns along each axis, the first running fastest. A square unless stated.",
};

/** The checked option `grid` for a matrix of order `size`. */
export function gridOf(owner: string, size: number, grid?: ArrayLike<number>): number[] {
  const side = Math.round(Math.sqrt(size));
  const points = Array.from(grid ?? [side, side]);
  const whole = points.length > 0 && points.every((n) => Number.isInteger(n) && n >= 1);
  if (whole && points.reduce((a, b) => a * b) === size) return points;
  const message = `${owner} needs the option grid: the unknowns along each axis, whose product is ${size}.`;
  throw new KrylovError("invalid-option", message, { option: "grid" });
}
