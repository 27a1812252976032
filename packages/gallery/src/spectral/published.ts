import { KrylovError } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { CsrMatrix, toCsrMatrix } from "@krylov/sparse";
import { checkOrder } from "../shared/assemble.js";
import { fromFactors } from "./planted.js";
import { checkRoom } from "../shared/room.js";

/**
 * Läuchli's (n+1)×n matrix: a row of ones above μ·I. Its singular values are √(n + μ²) and, n − 1
 * times, |μ|. With the default μ = √eps, AᴴA is singular in floating point.
 */
export function lauchli(n: number, mu: number = Math.sqrt(Number.EPSILON)): CsrMatrix {
  checkOrder(n);
  if (!Number.isFinite(mu))
    throw new KrylovError("invalid-argument", "mu must be a finite number.", { argument: "mu" });
  return CsrMatrix.from({
    rows: n + 1,
    cols: n,
    rowPointers: new Int32Array(n + 2).map((_, i) => i && n + i - 1),
    columnIndices: new Int32Array(2 * n).map((_, k) => k % n),
    values: new Float64Array(2 * n).fill(1).fill(mu, n),
  });
}

/**
 * Li, Tan and Zhao's full n×n matrix. Its singular values are 1, 1, 0.95, then n − 6 equally spaced
 * ones from 0.9 to 0.15, then 0.1, 1e-4, 1e-4.
 */
export function doubleSingularValueMatrix(n: number = 800): CsrMatrix {
  checkOrder(n);
  if (n < 8)
    throw new KrylovError("invalid-argument", `n must be at least 8, not ${n}.`, { argument: "n" });
  checkRoom(2 * n * n);
  const sines = (factor: number, period: number): DenseMatrix => {
    const Q = DenseMatrix.zeros(n, n);
    for (let j = 1, at = 0; j <= n; j++) {
      // Reducing the argument first keeps the columns orthogonal to rounding.
      for (let i = 1; i <= n; i++)
        Q.values[at++] = factor * Math.sin((2 * Math.PI * ((i * j) % period)) / period);
    }
    return Q;
  };
  const middle = Array.from({ length: n - 6 }, (_, i) => 0.9 - (0.75 * i) / (n - 7));
  const [P, Q] = [
    sines(Math.sqrt(2 / (n + 1)), 2 * n + 2),
    sines(2 / Math.sqrt(2 * n + 1), 2 * n + 1),
  ];
  return toCsrMatrix(fromFactors(P, [1, 1, 0.95, ...middle, 0.1, 1e-4, 1e-4], Q));
}

/** The ten largest singular values of HELIO212, as Larsen (1998) gives them. */
const HELIO = [
  1.75416885208775, 0.75994788932135, 0.56464846522408, 0.41932269628941, 0.37725028038295,
  0.36297882213116, 0.32834791912147, 0.3215082543087, 0.28286240653325, 0.25850995888747,
];

/**
 * A diagonal 212×100 stand-in for Larsen's helioseismic matrix, which is not public. It has the ten
 * published singular values and an invented tail: 30 that fall to 0.03, and 60 more that fall to 6e-13.
 */
export function helioStandIn(): CsrMatrix {
  const falling = (from: number, to: number, length: number): number[] =>
    Array.from({ length }, (_, i) => from * (to / from) ** ((i + 1) / length));
  const values = [...HELIO, ...falling(HELIO[9], 0.03, 30), ...falling(0.03, 6e-13, 60)];
  const places = values.map((_, i) => i);
  return CsrMatrix.fromTriplets(212, 100, places, places, values);
}
