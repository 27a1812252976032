import { createRandom, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { checkOrder } from "../shared/assemble.js";

/** Options of {@link randomKkt}. */
export interface RandomKktOptions {
  /** The rows of B: half of n unless stated. */
  constraints?: number;
  seed: number;
}

export const randomKktOptions: OptionSpecs<RandomKktOptions> = {
  constraints: { type: "integer", min: 0, summary: "The rows of B; n/2 unless stated" },
  seed: { type: "integer", default: DEFAULT_SEED, summary: "Seeds the entries" },
};

/**
 * The saddle-point matrix [H Bᵀ; B 0] of Marcia's Example 3. H is n×n, symmetric and pentadiagonal with
 * entries uniform on (−10, 10); B is dense with entries uniform on (−5, 5).
 */
export function randomKkt(n: number, options?: Partial<RandomKktOptions>): CsrMatrix {
  checkOrder(n);
  const { constraints = Math.floor(n / 2), seed } = resolveOptions(
    "randomKkt",
    randomKktOptions,
    options,
  );
  const random = createRandom(seed);
  const [rows, columns, values]: number[][] = [[], [], []];
  const draw = (i: number, j: number, radius: number): void => {
    const value = radius * (2 * random.uniform() - 1);
    rows.push(i, j);
    columns.push(j, i);
    // Both copies of a diagonal entry add up.
    values.push(...(i === j ? [value, 0] : [value, value]));
  };
  for (let i = 0; i < n; i++) for (let j = Math.max(0, i - 2); j <= i; j++) draw(i, j, 10);
  for (let i = 0; i < constraints; i++) for (let j = 0; j < n; j++) draw(n + i, j, 5);
  return CsrMatrix.fromTriplets(n + constraints, n + constraints, rows, columns, values);
}
