// Products with the sizes of the entries of real compressed rows.
import type { Doubles, int, Ints } from "../portable/types.js";

/** y = |A|·x */
export function rowSizes(
  rows: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  x: Doubles,
  y: Doubles,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    let sum: number = 0;
    for (const end = pointers[i + 1]; k < end; k++) sum += Math.abs(values[k]) * x[columns[k]];
    y[i] = sum;
  }
}

/** x += |A|ᵀ·y */
export function columnSizes(
  rows: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  y: Doubles,
  x: Doubles,
): void {
  for (let i = 0, k = 0; i < rows; i++) {
    const factor = y[i];
    for (const end = pointers[i + 1]; k < end; k++) x[columns[k]] += Math.abs(values[k]) * factor;
  }
}

/** Adds the squares in each column of factor·A. */
export function columnSquares(
  count: int,
  columns: Ints,
  values: Doubles,
  factor: number,
  squares: Doubles,
): void {
  for (let k = 0; k < count; k++) {
    const entry = factor * values[k];
    squares[columns[k]] += entry * entry;
  }
}
