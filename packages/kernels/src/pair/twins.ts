// The twins of the kernels in assembly/pair.ts.

type Vector = Float64Array;
type Basis = readonly Vector[];

export function projectPair(
  from: number,
  to: number,
  sums: Vector,
  count: number,
  basis: Basis,
  x: Vector,
  y: Vector,
): void {
  for (let j = 0; j < count; j++) {
    const v = basis[j];
    let first = 0;
    let second = 0;
    for (let i = from; i < to; i++) {
      first += v[i] * x[i];
      second += v[i] * y[i];
    }
    sums[2 * j] = first;
    sums[2 * j + 1] = second;
  }
}

export function accumulatePair(
  from: number,
  to: number,
  sums: Vector,
  count: number,
  basis: Basis,
  c: Vector,
  x: Vector,
  y: Vector,
): void {
  for (let j = 0; j < count; j++) {
    const [v, a, b] = [basis[j], c[2 * j], c[2 * j + 1]];
    for (let i = from; i < to; i++) {
      x[i] += a * v[i];
      y[i] += b * v[i];
    }
  }
  projectPair(from, to, sums, 1, [x], x, y);
}
