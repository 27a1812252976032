// The twins of the split kernels in assembly/vector.ts.

type Vector = Float64Array;

export function dot(from: number, to: number, sums: Vector, x: Vector, y: Vector): void {
  let sum = 0;
  for (let i = from; i < to; i++) sum += x[i] * y[i];
  sums[0] = sum;
}

export function scale(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  a: number,
  x: Vector,
): void {
  for (let i = from; i < to; i++) out[i] = a * x[i];
}

export function combine(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  a: number,
  x: Vector,
  b: number,
  y: Vector,
): void {
  for (let i = from; i < to; i++) out[i] = a * x[i] + b * y[i];
}

export function combineDot(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  a: number,
  x: Vector,
  b: number,
  y: Vector,
  w: Vector,
): void {
  let sum = 0;
  for (let i = from; i < to; i++) {
    out[i] = a * x[i] + b * y[i];
    sum += out[i] * w[i];
  }
  sums[0] = sum;
}

export function combineThree(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  a: number,
  x: Vector,
  b: number,
  y: Vector,
  c: number,
  z: Vector,
): void {
  for (let i = from; i < to; i++) out[i] = a * x[i] + b * y[i] + c * z[i];
}

export function advance(
  from: number,
  to: number,
  sums: Vector,
  x: Vector,
  a: number,
  p: Vector,
  b: number,
  z: Vector,
): void {
  for (let i = from; i < to; i++) {
    x[i] += a * p[i];
    p[i] = z[i] + b * p[i];
  }
}

export function recur(
  from: number,
  to: number,
  sums: Vector,
  p: Vector,
  a: number,
  u: Vector,
  b: number,
  v: Vector,
  c: number,
  x: Vector,
  t: number,
): void {
  for (let i = from; i < to; i++) {
    p[i] = a * u[i] + b * v[i] + c * p[i];
    x[i] += t * p[i];
  }
}

export function advancePair(
  from: number,
  to: number,
  sums: Vector,
  x: Vector,
  a: number,
  b: number,
  p: Vector,
  c: number,
  d: number,
  v: Vector,
): void {
  for (let i = from; i < to; i++) {
    const other = v[i];
    x[i] += a * p[i] + b * other;
    p[i] = c * p[i] + d * other;
  }
}

export function multiplyDot(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  d: Vector,
  x: Vector,
): void {
  let sum = 0;
  for (let i = from; i < to; i++) {
    const old = x[i];
    out[i] = old * d[i];
    sum += out[i] * old;
  }
  sums[0] = sum;
}

export function dotComplex(from: number, to: number, sums: Vector, x: Vector, y: Vector): void {
  let re = 0;
  let im = 0;
  for (let i = from; i < to; i += 2) {
    re += x[i] * y[i] + x[i + 1] * y[i + 1];
    im += x[i] * y[i + 1] - x[i + 1] * y[i];
  }
  sums[0] = re;
  sums[1] = im;
}

export function combineComplex(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  aRe: number,
  aIm: number,
  x: Vector,
  bRe: number,
  bIm: number,
  y: Vector,
): void {
  for (let i = from; i < to; i += 2) {
    const re = aRe * x[i] - aIm * x[i + 1] + (bRe * y[i] - bIm * y[i + 1]);
    out[i + 1] = aRe * x[i + 1] + aIm * x[i] + (bRe * y[i + 1] + bIm * y[i]);
    out[i] = re;
  }
}

export function multiplyComplex(
  from: number,
  to: number,
  sums: Vector,
  out: Vector,
  d: Vector,
  x: Vector,
  sign: number,
): void {
  for (let i = from; i < to; i += 2) {
    const re = d[i] * x[i] - sign * d[i + 1] * x[i + 1];
    out[i + 1] = d[i] * x[i + 1] + sign * d[i + 1] * x[i];
    out[i] = re;
  }
}
