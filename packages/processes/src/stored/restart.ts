import { givens } from "@krylov/dense/internal";
import type { Tridiagonal } from "./tridiagonal.js";

/** The entries of a tridiagonal matrix, with the coupling that leads out of it last. */
export interface Bands {
  readonly diagonal: number[];
  readonly coupling: number[];
}

function dot(x: Float64Array, y: Float64Array, first: number, step: number): number {
  let sum = 0;
  for (let i = first; i < x.length; i += step) sum += x[i] * y[i];
  return sum;
}

function multiply(
  { order, diagonal, coupling }: Tridiagonal,
  x: Float64Array,
  y: Float64Array,
): void {
  for (let i = 0; i < order; i++) {
    const above = i > 0 ? coupling[i - 1] * x[i - 1] : 0;
    y[i] = above + diagonal[i] * x[i] + (i + 1 < order ? coupling[i] * x[i + 1] : 0);
  }
}

/** Reflects the columns among themselves so that only the last is not orthogonal to y. Returns its product with y. */
function gather(columns: Float64Array[], y: Float64Array, side: number, period: number): number {
  const h = columns.map((column) => dot(column, y, side, period));
  const norm = Math.hypot(...h);
  if (norm < 1e-290) return 0;
  const last = columns.length - 1;
  const sign = h[last] < 0 ? -1 : 1;
  for (let l = 0; l <= last; l++) h[l] /= norm;
  h[last] += sign;
  const mixed = new Float64Array(y.length);
  for (let l = 0; l <= last; l++) {
    const column = columns[l];
    const weight = h[l] / Math.abs(h[last]);
    for (let i = side; i < y.length; i += period) mixed[i] += weight * column[i];
  }
  for (let l = 0; l <= last; l++) {
    const column = columns[l];
    const weight = h[l];
    const flip = l === last ? -sign : 1;
    for (let i = side; i < y.length; i += period)
      column[i] = flip * (column[i] - weight * mixed[i]);
  }
  return norm;
}

/**
 * Turns an orthonormal basis S of an invariant subspace of T, in place, so that SᵀTS is tridiagonal
 * and only the last column is joined to the vector beyond T. It works from that column backwards.
 *
 * @param columns With period 2, column i has entries only where the index has the parity of i.
 * @param leaving The coupling of T's last row to the vector beyond.
 */
export function retridiagonalize(T: Tridiagonal, columns: Float64Array[], leaving: number): Bands {
  const { order, period } = T;
  const diagonal = columns.map(() => 0);
  const coupling = columns.map(() => 0);
  const y = new Float64Array(order);
  y[order - 1] = leaving;
  for (let i = columns.length - 1; i >= 0; i--) {
    const side = i % period;
    const open = columns.filter((_, l) => l <= i && l % period === side);
    coupling[i] = gather(open, y, side, period);
    multiply(T, columns[i], y);
    if (period === 1) diagonal[i] = dot(columns[i], y, 0, 1);
  }
  return { diagonal, coupling };
}

/**
 * One shifted QR step on BBᵀ, for the (k+1)×k lower bidiagonal B that T of odd order stands for. The
 * shift is in units of σ². Returns the new couplings and the rotations, as columns like those of
 * {@link retridiagonalize}. Zeros are accepted anywhere.
 */
export function chaseBulge(
  { order, coupling: given }: Tridiagonal,
  shift: number,
): { coupling: number[]; columns: Float64Array[] } {
  const coupling = Array.from({ length: order - 1 }, (_, i) => given[i]);
  const columns = Array.from({ length: order }, (_, i) =>
    new Float64Array(order).fill(1, i, i + 1),
  );
  let kept = coupling[0] ** 2 - shift;
  let bulge = coupling[0] * coupling[1];
  // Rotating i with i + 2 mixes two rows of B if i is even, and two columns if it is odd.
  for (let i = 0; i + 2 < order; i++) {
    const { c, s, r } = givens(kept, bulge);
    if (i > 0) coupling[i - 1] = r;
    kept = c * coupling[i] + s * coupling[i + 1];
    coupling[i + 1] = c * coupling[i + 1] - s * coupling[i];
    coupling[i] = kept;
    if (i + 3 < order) {
      bulge = s * coupling[i + 2];
      coupling[i + 2] *= c;
    }
    const [x, y] = [columns[i], columns[i + 2]];
    for (let l = i % 2; l <= i + 2; l += 2) {
      const entry = x[l];
      x[l] = c * entry + s * y[l];
      y[l] = c * y[l] - s * entry;
    }
  }
  return { coupling, columns };
}
