// The product of two sparse matrices by Gustavson's method: row i gathers the rows of B that row i
// of A names. Whether a column is new to its row cannot be predicted, so nothing branches on it.
import { times } from "./lib/complex-entry";
import { add, at, getInt, setInt } from "./lib/lanes";

/** Writes the row pointers of A·B but for the leading zero, and returns the entries. `marks` is −1. */
export function countProduct(
  rows: i32,
  aPointers: usize,
  aColumns: usize,
  bPointers: usize,
  bColumns: usize,
  marks: usize,
  pointers: usize,
): f64 {
  let count: i64 = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    for (const last = getInt(aPointers, i + 1); p < last; p++) {
      const k = getInt(aColumns, p);
      for (let q = getInt(bPointers, k), end = getInt(bPointers, k + 1); q < end; q++) {
        const j = getInt(bColumns, q);
        count += i64(getInt(marks, j) !== i);
        setInt(marks, j, i);
      }
    }
    setInt(pointers, i + 1, count as i32);
  }
  return count as f64;
}

/** Writes the entries of A·B, each row in the order of discovery. `slots` is −1 and `values` is 0. */
export function fillProduct(
  rows: i32,
  width: i32,
  aPointers: usize,
  aColumns: usize,
  aValues: usize,
  bPointers: usize,
  bColumns: usize,
  bValues: usize,
  slots: usize,
  columns: usize,
  values: usize,
): void {
  for (let i = 0, p = 0, count = 0; i < rows; i++) {
    const start = count;
    for (const last = getInt(aPointers, i + 1); p < last; p++) {
      const k = getInt(aColumns, p);
      const a = load<f64>(aValues + at(p));
      for (let q = getInt(bPointers, k), end = getInt(bPointers, k + 1); q < end; q++) {
        const j = getInt(bColumns, q);
        const known = getInt(slots, j);
        const slot = select(count, known, known < start);
        count += i32(known < start);
        setInt(slots, j, slot);
        setInt(columns, slot, j);
        if (width === 1) {
          const sum = values + at(slot);
          store<f64>(sum, load<f64>(sum) + a * load<f64>(bValues + at(q)));
        } else {
          const term = times(v128.load(aValues + at(2 * p)), v128.load(bValues + at(2 * q)));
          v128.store(values + at(2 * slot), add(v128.load(values + at(2 * slot)), term));
        }
      }
    }
  }
}
