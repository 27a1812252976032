import { bit, columnsOf, pointersOf, valuesOf } from "../portable/types.js";
import type { Doubles, int, Ints, Rows } from "../portable/types.js";

/**
 * Forms rows of the upper triangle of X·Y, where X = Yᴴ, until `out` holds more than `capacity` entries,
 * and returns the next row. Each row has its diagonal entry, and is not sorted. `marks` holds the last row
 * that met each column, and `sums` is zero between rows.
 */
export function normalRows(
  from: int,
  to: int,
  capacity: int,
  marks: Ints,
  sums: Doubles,
  out: Rows,
  X: Rows,
  Y: Rows,
  width: int,
): int {
  const xPointers = pointersOf(X);
  const xColumns = columnsOf(X);
  const xValues = valuesOf(X);
  const yPointers = pointersOf(Y);
  const yColumns = columnsOf(Y);
  const yValues = valuesOf(Y);
  const outPointers = pointersOf(out);
  const outColumns = columnsOf(out);
  const outValues = valuesOf(out);
  for (let i = from, count = outPointers[from]; i < to; i++) {
    if (count > capacity) return i;
    const start = count;
    outColumns[count++] = i;
    marks[i] = i;
    for (let p = xPointers[i], last = xPointers[i + 1]; p < last; p++) {
      const k = xColumns[p];
      const x = xValues[width * p];
      // Row k of Y holds column i, at which this loop ends.
      for (let q = yPointers[k + 1] - 1, j = i + 1; j > i; q--) {
        j = yColumns[q];
        outColumns[count] = j;
        count += bit(marks[j] !== i);
        marks[j] = i;
        if (width === 1) sums[j] += x * yValues[q];
        else {
          sums[2 * j] += x * yValues[2 * q] - xValues[2 * p + 1] * yValues[2 * q + 1];
          sums[2 * j + 1] += x * yValues[2 * q + 1] + xValues[2 * p + 1] * yValues[2 * q];
        }
      }
    }
    for (let k = start; k < count; k++) {
      for (let c = 0; c < width; c++) {
        outValues[width * k + c] = sums[width * outColumns[k] + c];
        sums[width * outColumns[k] + c] = 0;
      }
    }
    outPointers[i + 1] = count;
  }
  return to;
}
