// The plain twins of assembly/table.ts.

type Vector = Float64Array;

export function sweepRows(
  from: number,
  to: number,
  _sums: Vector,
  A: Vector,
  cols: number,
  x: Vector | undefined,
  y: Vector | undefined,
  shares: Vector | undefined,
  grain: number,
): void {
  const share = shares?.subarray((from / grain) * cols).fill(0, 0, cols);
  for (let i = from; i < to; i++) {
    let t = x || !y ? 0 : y[i];
    for (let j = 0; x && j < cols; j++) t += A[i * cols + j] * x[j];
    for (let j = 0; share && j < cols; j++) share[j] += t * A[i * cols + j];
    if (y && !share) y[i] = t;
  }
}

export function addSymmetric(n: number, G: Vector, x: Vector, y: Vector): void {
  for (let j = 0; j < n; j++) {
    let sum = G[j * n + j] * x[j];
    for (let i = j + 1; i < n; i++) {
      sum += G[j * n + i] * x[i];
      y[i] += G[j * n + i] * x[j];
    }
    y[j] += sum;
  }
}
