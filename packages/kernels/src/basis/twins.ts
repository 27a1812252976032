// The twins of the kernels in assembly/basis.ts.
import { combine, combineComplex, dot, dotComplex } from "../vector/twins.js";

type Vector = Float64Array;
type Basis = readonly Vector[];

export function project(
  from: number,
  to: number,
  sums: Vector,
  count: number,
  basis: Basis,
  w: Vector,
): void {
  for (let j = count - 1; j >= 0; j--) {
    dot(from, to, sums, basis[j], w);
    sums[j] = sums[0];
  }
}

export function projectComplex(
  from: number,
  to: number,
  sums: Vector,
  count: number,
  basis: Basis,
  w: Vector,
): void {
  for (let j = count - 1; j >= 0; j--) {
    dotComplex(from, to, sums, basis[j], w);
    sums.copyWithin(2 * j, 0, 2);
  }
}

export function accumulate(
  from: number,
  to: number,
  sums: Vector,
  count: number,
  basis: Basis,
  c: Vector,
  w: Vector,
): void {
  for (let j = 0; j < count; j++) combine(from, to, sums, w, c[j], basis[j], 1, w);
  dot(from, to, sums, w, w);
}

export function accumulateComplex(
  from: number,
  to: number,
  sums: Vector,
  count: number,
  basis: Basis,
  c: Vector,
  w: Vector,
): void {
  for (let j = 0; j < count; j++) {
    combineComplex(from, to, sums, w, c[2 * j], c[2 * j + 1], basis[j], 1, 0, w);
  }
  dot(from, to, sums, w, w);
}

export function transform(
  from: number,
  to: number,
  _sums: Vector,
  count: number,
  basis: Basis,
  outputs: number,
  out: Basis,
  q: Vector,
  scratch: Vector,
  grain: number,
): void {
  const row = scratch.subarray(Math.floor(from / grain) * 64 * count);
  for (let i = from; i < to; i++) {
    for (let j = 0; j < count; j++) row[j] = basis[j][i];
    for (let k = 0; k < outputs; k++) {
      let sum = 0;
      for (let j = 0; j < count; j++) sum += row[j] * q[j + k * count];
      out[k][i] = sum;
    }
  }
}
