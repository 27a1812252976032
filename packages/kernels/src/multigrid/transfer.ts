// Products with the matrix that carries vectors between two levels. It is held by its coarse rows,
// which are long, and serves both directions.
import { columnsOf, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Rows } from "../portable/types.js";

/** y = Q·x */
export function restrict(rows: int, Q: Rows, x: Doubles, y: Doubles): void {
  const pointers = pointersOf(Q);
  const columns = columnsOf(Q);
  const values = valuesOf(Q);
  for (let i = 0, k = 0; i < rows; i++) {
    const end = pointers[i + 1];
    let even: number = 0;
    let odd: number = 0;
    for (; k + 3 < end; k += 4) {
      even += values[k] * x[columns[k]] + values[k + 2] * x[columns[k + 2]];
      odd += values[k + 1] * x[columns[k + 1]] + values[k + 3] * x[columns[k + 3]];
    }
    for (; k < end; k++) even += values[k] * x[columns[k]];
    y[i] = even + odd;
  }
}

/** x += Qᵀ·y */
export function prolong(rows: int, Q: Rows, y: Doubles, x: Doubles): void {
  const pointers = pointersOf(Q);
  const columns = columnsOf(Q);
  const values = valuesOf(Q);
  for (let i = 0, k = 0; i < rows; i++) {
    const factor = y[i];
    for (const end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      x[j] += factor * values[k];
    }
  }
}
