import { complex } from "@krylov/core";
import type { Complex, Scalar } from "@krylov/core";

/** The rotation (x, y) → (c·x + s·y, c·y − s·x), and the r that it makes of its own pair. */
export interface Rotation {
  readonly c: number;
  readonly s: number;
  readonly r: number;
}

/** The rotation (x, y) → (c·x + s·y, c·y − s̄·x), whose cosine is real. */
export interface ComplexRotation {
  readonly c: number;
  readonly s: Complex;
  readonly r: Complex;
}

/** The rotation that turns (a, b) into (r, 0), with r ≥ 0. For (0, 0) it is the identity. */
export function givens(a: number, b: number): Rotation {
  const squares = a * a + b * b;
  if (!(squares > 1e-290 && squares < 1e290)) return scaledGivens(a, b);
  const r = Math.sqrt(squares);
  return { c: a / r, s: b / r, r };
}

/** Dividing first keeps c² + s² = 1 even for subnormal a and b. */
function scaledGivens(a: number, b: number): Rotation {
  const size = Math.max(Math.abs(a), Math.abs(b));
  if (size === 0) return { c: 1, s: 0, r: 0 };
  const length = Math.hypot(a / size, b / size);
  return { c: a / size / length, s: b / size / length, r: size * length };
}

/** The rotation that turns (a, b) into (r, 0), where r has the phase of a. */
export function complexGivens(a: Scalar, b: Scalar): ComplexRotation {
  const first = givens(complex.re(a), complex.im(a));
  const second = givens(complex.re(b), complex.im(b));
  const { c, s, r } = givens(first.r, second.r);
  const phase = complex.of(first.c, first.s);
  return {
    c,
    s: complex.mul(phase, complex.of(s * second.c, -s * second.s)),
    r: complex.mul(phase, r),
  };
}
