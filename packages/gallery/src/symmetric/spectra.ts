import { KrylovError, resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { checkVector } from "@krylov/core/internal";
import type { CsrMatrix } from "@krylov/sparse";
import { assemble, checkOrder } from "../shared/assemble.js";

/** The matrix 1/(i + j + 1): positive definite, and singular to working precision from n = 12. */
export function hilbert(n: number): CsrMatrix {
  checkOrder(n);
  return assemble(n, (i, put) => {
    for (let j = 0; j < n; j++) put(j, 1 / (i + j + 1));
  });
}

/** Options of {@link strakos}. */
export interface StrakosOptions {
  smallest: number;
  largest: number;
  /** 1 spaces the eigenvalues evenly. Below 1 they gather at the low end. */
  rho: number;
}

export const strakosOptions: OptionSpecs<StrakosOptions> = {
  smallest: { type: "number", default: 0.1, summary: "The first eigenvalue" },
  largest: { type: "number", default: 100, summary: "The last eigenvalue" },
  rho: {
    type: "number",
    above: 0,
    max: 1,
    default: 0.8,
    summary: "Below 1, the eigenvalues gather at the low end",
  },
};

/** Strakoš's diagonal matrix, on which Lanczos vectors soon lose their orthogonality. */
export function strakos(n: number, options?: Partial<StrakosOptions>): CsrMatrix {
  checkOrder(n);
  const { smallest, largest, rho } = resolveOptions("strakos", strakosOptions, options);
  return assemble(n, (i, put) =>
    put(i, smallest + ((largest - smallest) * rho ** (n - 1 - i) * i) / Math.max(n - 1, 1)),
  );
}

/** One eigenvalue, or `count` of them spaced evenly from `from` to `to`. */
export type EigenvalueCluster =
  number | { readonly from: number; readonly to: number; readonly count: number };

/**
 * The diagonal matrix with these eigenvalues.
 *
 * @example
 * clusteredSpectrum([140, 120, { from: 9.99, to: 10.01, count: 10 }, 0.95, 1.05]);
 */
export function clusteredSpectrum(clusters: readonly EigenvalueCluster[]): CsrMatrix {
  if (!Array.isArray(clusters)) {
    throw new KrylovError("invalid-argument", "clusteredSpectrum takes an array of clusters.", {
      argument: "clusters",
    });
  }
  const values = Array.from(clusters).flatMap((cluster: EigenvalueCluster) => {
    if (typeof cluster === "number") return cluster;
    checkOrder(cluster?.count, "count");
    const { from, to, count } = cluster;
    return Array.from(
      { length: count },
      (_, i) => from + ((to - from) * i) / Math.max(count - 1, 1),
    );
  });
  checkVector(values, "eigenvalues", values.length);
  return assemble(values.length, (i, put) => put(i, values[i]));
}
