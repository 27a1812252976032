// The twins of the kernels in assembly/sparse.ts. The twin of the sliced product works on CSR.

type Vector = Float64Array;

export function findBadRows(
  from: number,
  to: number,
  sums: Vector,
  cols: number,
  entries: number,
  pointers: Int32Array,
  columns: Int32Array,
): void {
  sums[0] = 0;
  for (let i = from; i < to; i++) {
    let fault = pointers[i] < 0 || pointers[i + 1] < pointers[i] || pointers[i + 1] > entries;
    let previous = -1;
    for (let k = pointers[i]; k < pointers[i + 1] && !fault; k++) {
      fault = columns[k] <= previous;
      previous = columns[k];
    }
    if (fault || previous >= cols) sums[0] = 1;
  }
}

export function isMirrored(
  rows: number,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  width: number,
  tolerance: number,
  cursors: Int32Array,
): number {
  for (let i = 0; i < rows; i++) {
    let k = pointers[i];
    for (; k < pointers[i + 1] && columns[k] <= i; k++) {
      const j = columns[k];
      const mirror = j === i ? k : cursors[j]++;
      if (mirror >= pointers[j + 1] || columns[mirror] !== i) return 0;
      let size = Math.abs(values[k * width]);
      let gap = Math.abs(values[k * width] - values[mirror * width]);
      if (width === 2) {
        size += Math.abs(values[2 * k + 1]);
        gap += Math.abs(values[2 * k + 1] + values[2 * mirror + 1]);
      }
      if (gap > tolerance * size) return 0;
    }
    cursors[i] = k;
  }
  for (let i = 0; i < rows; i++) if (cursors[i] !== pointers[i + 1]) return 0;
  return 1;
}

export function adjoint(
  rows: number,
  cols: number,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  width: number,
  outPointers: Int32Array,
  outColumns: Int32Array,
  outValues: Vector,
): void {
  for (let k = 0; k < pointers[rows]; k++) outPointers[columns[k] + 2]++;
  for (let j = 2; j <= cols; j++) outPointers[j] += outPointers[j - 1];
  for (let i = 0; i < rows; i++) {
    for (let k = pointers[i]; k < pointers[i + 1]; k++) {
      const slot = outPointers[columns[k] + 1]++;
      outColumns[slot] = i;
      outValues[slot * width] = values[k * width];
      if (width === 2) outValues[2 * slot + 1] = -values[2 * k + 1];
    }
  }
}

export function realProduct(
  from: number,
  to: number,
  sums: Vector,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  x: Vector,
  y: Vector,
  alpha: number,
  beta: number,
  z?: Vector,
  w?: Vector,
): void {
  let sum = 0;
  for (let i = from; i < to; i++) {
    let row = 0;
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) row += values[k] * x[columns[k]];
    y[i] = z ? alpha * row + beta * z[i] : alpha * row;
    if (w) sum += y[i] * w[i];
  }
  sums[0] = sum;
}

export function complexProduct(
  from: number,
  to: number,
  sums: Vector,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  x: Vector,
  y: Vector,
  alpha: number,
  beta: number,
  z?: Vector,
  w?: Vector,
): void {
  let sum = 0;
  for (let i = from; i < to; i++) {
    let re = 0;
    let im = 0;
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = 2 * columns[k];
      re += values[2 * k] * x[j] - values[2 * k + 1] * x[j + 1];
      im += values[2 * k] * x[j + 1] + values[2 * k + 1] * x[j];
    }
    y[2 * i] = z ? alpha * re + beta * z[2 * i] : alpha * re;
    y[2 * i + 1] = z ? alpha * im + beta * z[2 * i + 1] : alpha * im;
    if (w) sum += y[2 * i] * w[2 * i] + y[2 * i + 1] * w[2 * i + 1];
  }
  sums[0] = sum;
}
