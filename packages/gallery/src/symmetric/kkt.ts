import { createRandom, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { DEFAULT_SEED } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { checkOrder } from "../shared/assemble.js";
import { checkRoom } from "../shared/room.js";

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
  const most = 2 * n * (3 + constraints);
  // The triplets take as much room again as the matrix.
  checkRoom(2 * most);
  const [rows, columns, values] = [
    new Int32Array(most),
    new Int32Array(most),
    new Float64Array(most),
  ];
  let count = 0;
  const draw = (i: number, j: number, radius: number): void => {
    const value = radius * (2 * random.uniform() - 1);
    rows[count] = columns[count + 1] = i;
    columns[count] = rows[count + 1] = j;
    // Both copies of a diagonal entry add up.
    values[count++] = value;
    values[count++] = i === j ? 0 : value;
  };
  for (let i = 0; i < n; i++) for (let j = Math.max(0, i - 2); j <= i; j++) draw(i, j, 10);
  for (let i = 0; i < constraints; i++) for (let j = 0; j < n; j++) draw(n + i, j, 5);
  const [i, j, v] = [rows, columns, values].map((list) => list.subarray(0, count));
  return CsrMatrix.fromTriplets(n + constraints, n + constraints, i, j, v);
}
