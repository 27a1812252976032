// The twins of the kernels in assembly/gram.ts.

type Vector = Float64Array;

function rowDot(
  first: number,
  end: number,
  columns: Int32Array,
  values: Vector,
  x: Vector,
): number {
  let sum = 0;
  for (let k = first; k < end; k++) sum += values[k] * x[columns[k]];
  return sum;
}

function addRow(
  first: number,
  end: number,
  columns: Int32Array,
  values: Vector,
  t: number,
  y: Vector,
): void {
  for (let k = first; k < end; k++) y[columns[k]] += t * values[k];
}

export function rowProducts(
  from: number,
  to: number,
  _sums: Vector,
  bounds: Int32Array,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  x: Vector,
  y: Vector,
): void {
  for (let i = bounds[from]; i < bounds[to]; i++)
    y[i] = rowDot(pointers[i], pointers[i + 1], columns, values, x);
}

export function rowSums(
  from: number,
  to: number,
  _sums: Vector,
  bounds: Int32Array,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  x: Vector,
  shares: readonly Vector[],
  twice: boolean,
): void {
  for (let part = from; part < to; part++) {
    const y = shares[part].fill(0);
    for (let i = bounds[part]; i < bounds[part + 1]; i++) {
      const t = twice ? rowDot(pointers[i], pointers[i + 1], columns, values, x) : x[i];
      addRow(pointers[i], pointers[i + 1], columns, values, t, y);
    }
  }
}

export function rowSweep(
  from: number,
  to: number,
  sums: Vector,
  bounds: Int32Array,
  pointers: Int32Array,
  columns: Int32Array,
  values: Vector,
  x: Vector,
  shares: readonly Vector[],
  y: Vector,
  alpha: number,
  beta: number,
): void {
  sums[0] = 0;
  for (let part = from; part < to; part++) {
    const share = shares[part].fill(0);
    for (let i = bounds[part]; i < bounds[part + 1]; i++) {
      y[i] = alpha * rowDot(pointers[i], pointers[i + 1], columns, values, x) + beta * y[i];
      sums[0] += y[i] * y[i];
      addRow(pointers[i], pointers[i + 1], columns, values, y[i], share);
    }
  }
}
