import { KrylovError, resolveOptions } from "@krylov/core";
import type { LinearOperator, OptionSpecs } from "@krylov/core";
import { shown } from "@krylov/core/internal";
import { DenseMatrix } from "@krylov/dense";
import { checkRoom } from "../shared/room.js";

/** A problem with its exact data and solution. */
export interface InverseProblem<Matrix extends LinearOperator = DenseMatrix> {
  readonly A: Matrix;
  readonly b: Float64Array;
  readonly x: Float64Array;
}

/** Throws unless n is a count of points. */
export function checkPoints(owner: string, n: number): void {
  if (Number.isInteger(n) && n >= 1 && n < 2 ** 15) return;
  throw new KrylovError(
    "invalid-argument",
    `${owner} needs an n from 1 to 32767, not ${shown(n)}.`,
    {
      argument: "n",
    },
  );
}

/** The problem whose b is A·x. */
export function withData<Matrix extends LinearOperator>(
  A: Matrix,
  x: Float64Array,
): InverseProblem<Matrix> {
  const b = new Float64Array(A.rows);
  A.apply(x, b);
  return { A, b, x };
}

/** Indices count from 1. */
const vector = (n: number, entry: (i: number) => number): Float64Array =>
  new Float64Array(n).map((_, i) => entry(i + 1));

function matrix(owner: string, n: number, entry: (i: number, j: number) => number): DenseMatrix {
  checkPoints(owner, n);
  checkRoom(n * n);
  const values = new Float64Array(n * n).map((_, k) => entry((k % n) + 1, Math.floor(k / n) + 1));
  return DenseMatrix.adopt({ rows: n, cols: n, values });
}

/** Green's function of the second derivative on (0, 1), at points that are h apart. */
const secondDerivative = (h: number, s: number, t: number): number =>
  h * Math.min(s, t) * (Math.max(s, t) - 1) + (s === t ? (h * h) / 6 : 0);

/**
 * Differentiating twice, by Galerkin's method with n box functions. It is mildly ill-posed, and its
 * solution is eᵗ. b is that of the continuous problem, so A·x differs from it by O(1/n²).
 *
 * @example
 * const { A, b, x } = deriv2(50);
 */
export function deriv2(n: number): InverseProblem {
  checkPoints("deriv2", n);
  const h = 1 / n;
  const A = matrix("deriv2", n, (i, j) => secondDerivative(h, (i - 0.5) * h, (j - 0.5) * h));
  const x = vector(n, (i) => (Math.exp((i - 1) * h) * Math.expm1(h)) / Math.sqrt(h));
  return {
    A,
    x,
    b: vector(n, (i) => x[i - 1] + ((1 - Math.E) * (i - 0.5) * h * h - h) / Math.sqrt(h)),
  };
}

/**
 * Hanke's problem: the kernel of {@link deriv2}, collocated at n interior points, with a smooth
 * polynomial solution.
 *
 * @example
 * const { A, b, x } = hanke(50);
 */
export function hanke(n: number): InverseProblem {
  checkPoints("hanke", n);
  const h = 1 / (n + 1);
  const A = matrix("hanke", n, (i, j) => secondDerivative(h, i * h, j * h));
  const g = (s: number): number => (7 * s ** 6 - 18 * s ** 5 + 15 * s ** 4 - 5 * s ** 3 + s) / 3;
  const curvature = (s: number): number => 70 * s ** 4 - 120 * s ** 3 + 60 * s ** 2 - 10 * s;
  return { A, b: vector(n, (i) => g(i * h)), x: vector(n, (i) => curvature(i * h)) };
}

/**
 * Shaw's one-dimensional image through a slit, by the midpoint rule. It is severely ill-posed, and its
 * solution has two peaks.
 *
 * @example
 * const { A, b, x } = shaw(32);
 */
export function shaw(n: number): InverseProblem {
  checkPoints("shaw", n);
  const h = Math.PI / n;
  const angle = (i: number): number => (i - 0.5) * h - Math.PI / 2;
  const A = matrix("shaw", n, (i, j) => {
    const u = Math.PI * (Math.sin(angle(i)) + Math.sin(angle(j)));
    return h * ((Math.cos(angle(i)) + Math.cos(angle(j))) * (u === 0 ? 1 : Math.sin(u) / u)) ** 2;
  });
  const peaks = (t: number): number =>
    2 * Math.exp(-6 * (t - 0.8) ** 2) + Math.exp(-2 * (t + 0.5) ** 2);
  return withData(
    A,
    vector(n, (i) => peaks(angle(i))),
  );
}

/** Options of {@link baart}. */
export interface BaartOptions {
  /** Added to every entry of the solution. */
  offset: number;
}

export const baartOptions: OptionSpecs<BaartOptions> = {
  offset: { type: "number", default: 0, summary: "Added to every entry of the solution" },
};

/**
 * Baart's equation with the kernel exp(s·cos t), by Galerkin's method with n box functions. It is
 * severely ill-posed, and its solution is sin t.
 *
 * @example
 * const { A, b, x } = baart(400, { offset: 100 });
 */
export function baart(n: number, options?: Partial<BaartOptions>): InverseProblem {
  checkPoints("baart", n);
  const { offset } = resolveOptions("baart", baartOptions, options);
  const [hs, ht] = [Math.PI / (2 * n), Math.PI / n];
  const overCell = (i: number, t: number): number => {
    const cosine = Math.cos(t);
    return (Math.exp((i - 1) * hs * cosine) * Math.expm1(hs * cosine)) / cosine;
  };
  const A = matrix(
    "baart",
    n,
    (i, j) =>
      (overCell(i, (j - 1) * ht) + 4 * overCell(i, (j - 0.5) * ht) + overCell(i, j * ht)) /
      (3 * Math.SQRT2),
  );
  return withData(
    A,
    vector(n, (j) => (Math.cos((j - 1) * ht) - Math.cos(j * ht)) / Math.sqrt(ht) + offset),
  );
}
