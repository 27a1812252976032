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

function rowPeak(i: number, pointers: Int32Array, values: Vector, width: number): number {
  let most = 0;
  for (let k = width * pointers[i]; k < width * pointers[i + 1]; k++)
    most = Math.max(most, Math.abs(values[k]));
  return most;
}

export function rowWeights(
  from: number,
  to: number,
  _sums: Vector,
  pointers: Int32Array,
  values: Vector,
  width: number,
  factor: number,
  shift: number,
  least: number,
  weights: Vector,
): void {
  for (let i = from; i < to; i++) {
    const size = factor * rowPeak(i, pointers, values, width) + shift;
    weights[width * i] = weights[width * i + width - 1] = size > 0 ? 1 / Math.max(size, least) : 0;
  }
}

export function findAsymmetric(
  from: number,
  to: number,
  first: number,
  _isScattered: boolean,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  width: number,
  tolerance: number,
  cursors: Int32Array,
  roots: Vector,
): number {
  const rootSize = (i: number): number => {
    if (roots[i] > 0) return roots[i];
    return (roots[i] = Math.sqrt(rowPeak(i, pointers, values, width)));
  };
  const sizeOf = (k: number): number =>
    Math.abs(values[width * k]) + (width === 2 ? Math.abs(values[2 * k + 1]) : 0);
  for (let i = from; i < to && pointers[i] <= first; i++) {
    for (let k = cursors[i]; k < pointers[i + 1]; k++) {
      const j = columns[k];
      let gap = sizeOf(k);
      if (j >= i) {
        let m = j === i ? k : cursors[j];
        for (; m < pointers[j + 1] && columns[m] < i; m++) {
          if (sizeOf(m) > tolerance * rootSize(columns[m]) * rootSize(j))
            first = Math.min(first, m);
        }
        if (m < pointers[j + 1] && columns[m] === i) {
          gap = Math.abs(values[width * k] - values[width * m]);
          if (width === 2) gap += Math.abs(values[2 * k + 1] + values[2 * m + 1]);
          m++;
        }
        cursors[j] = m;
      }
      if (gap > tolerance * sizeOf(k) && gap > tolerance * rootSize(i) * rootSize(j))
        return Math.min(first, k);
    }
  }
  return first;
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
