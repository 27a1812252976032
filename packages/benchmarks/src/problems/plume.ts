import type { Problem } from "@krylov/core";
import { pressureOperator, pressureRhs } from "@krylov/nonlinear";

/** Light, hot gas in a spot above the floor of the unit square. */
export function plumeDensity(x: number, y: number): number {
  return 1 / (1 + 2 * Math.exp(-20 * ((x - 0.5) ** 2 + (y - 0.3) ** 2)));
}

export function plumeSource(x: number, y: number): number {
  return Math.exp(x) * Math.sin(3 * y) + x * y;
}

/** The pressure equation on n×n cells, with the mean taken from its right-hand side. */
export function plume(n: number): Problem {
  const b = pressureRhs(plumeSource, { grid: [n, n] });
  const mean = b.reduce((sum, value) => sum + value) / b.length;
  return { A: pressureOperator(plumeDensity, { grid: [n, n] }), b: b.map((value) => value - mean) };
}
