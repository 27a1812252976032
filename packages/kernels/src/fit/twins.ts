// The plain twins of assembly/fit.ts.

type Vector = Float64Array;

export function reflect(
  from: number,
  to: number,
  _sums: Vector,
  v: Vector,
  length: number,
  tau: number,
  C: Vector,
  stride: number,
  squares: Vector,
): void {
  for (let j = from; j < to; j++) {
    const at = j * stride;
    let along = C[at];
    for (let i = 1; i < length; i++) along += v[i] * C[at + i];
    along *= -tau;
    C[at] += along;
    let sum = 0;
    for (let i = 1; i < length; i++) sum += (C[at + i] += along * v[i]) ** 2;
    squares[j] = sum;
  }
}

export function denseRowSizes(
  from: number,
  to: number,
  _sums: Vector,
  A: Vector,
  rows: number,
  cols: number,
  x: Vector,
  y: Vector,
): void {
  y.fill(0, from, to);
  for (let j = 0; j < cols; j++)
    for (let i = from; i < to; i++) y[i] += Math.abs(A[j * rows + i]) * x[j];
}

export function denseColumnSizes(
  from: number,
  to: number,
  _sums: Vector,
  A: Vector,
  rows: number,
  y: Vector,
  x: Vector,
): void {
  for (let j = from; j < to; j++) {
    let sum = 0;
    for (let i = 0; i < rows; i++) sum += Math.abs(A[j * rows + i]) * y[i];
    x[j] = sum;
  }
}

function head(a: number): number {
  const spread = a * 134217729;
  return spread - (spread - a);
}

export function preciseDots(
  from: number,
  to: number,
  _sums: Vector,
  A: Vector,
  rows: number,
  y: Vector,
  x: Vector,
): void {
  for (let j = from; j < to; j++) {
    let sum = 0;
    let errors = 0;
    for (let i = 0; i < rows; i++) {
      const a = A[j * rows + i];
      const a1 = head(a);
      const b1 = head(y[i]);
      const a2 = a - a1;
      const b2 = y[i] - b1;
      const product = a * y[i];
      const next = sum + product;
      const part = next - sum;
      errors += sum - (next - part) + (product - part);
      errors += a1 * b1 - product + a1 * b2 + a2 * b1 + a2 * b2;
      sum = next;
    }
    x[j] = sum + errors;
  }
}
