// The twins of the kernels in assembly/product.ts.

export function countProduct(
  rows: number,
  aPointers: Int32Array,
  aColumns: Int32Array,
  bPointers: Int32Array,
  bColumns: Int32Array,
  marks: Int32Array,
  pointers: Int32Array,
): number {
  let count = 0;
  for (let i = 0; i < rows; i++) {
    for (let p = aPointers[i]; p < aPointers[i + 1]; p++) {
      for (let q = bPointers[aColumns[p]]; q < bPointers[aColumns[p] + 1]; q++) {
        if (marks[bColumns[q]] !== i) count++;
        marks[bColumns[q]] = i;
      }
    }
    pointers[i + 1] = count;
  }
  return count;
}

export function fillProduct(
  rows: number,
  width: number,
  aPointers: Int32Array,
  aColumns: Int32Array,
  aValues: Float64Array,
  bPointers: Int32Array,
  bColumns: Int32Array,
  bValues: Float64Array,
  slots: Int32Array,
  columns: Int32Array,
  values: Float64Array,
): void {
  for (let i = 0, count = 0; i < rows; i++) {
    const start = count;
    for (let p = aPointers[i]; p < aPointers[i + 1]; p++) {
      for (let q = bPointers[aColumns[p]]; q < bPointers[aColumns[p] + 1]; q++) {
        const j = bColumns[q];
        if (slots[j] < start) columns[(slots[j] = count++)] = j;
        if (width === 1) values[slots[j]] += aValues[p] * bValues[q];
        else {
          const re = aValues[2 * p];
          const im = aValues[2 * p + 1];
          values[2 * slots[j]] += re * bValues[2 * q] - im * bValues[2 * q + 1];
          values[2 * slots[j] + 1] += re * bValues[2 * q + 1] + im * bValues[2 * q];
        }
      }
    }
  }
}
