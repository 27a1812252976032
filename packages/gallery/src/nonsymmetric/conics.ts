import { KrylovError, resolveOptions } from "@krylov/core";
import type { Field, OptionSpecs } from "@krylov/core";
import { CsrMatrix } from "@krylov/sparse";
import { assemble, checkOrder } from "../shared/assemble.js";

/** Options of {@link ellipseSpectrum} and {@link hyperbolaSpectrum}. */
export interface ConicOptions {
  /** The real semi-axis. */
  alpha: number;
  /** The imaginary semi-axis. */
  beta: number;
  /** A complex diagonal matrix, or a real one with a 2×2 block for each conjugate pair. */
  field: Field;
}

function conicOptions(alpha: number, beta: number): OptionSpecs<ConicOptions> {
  return {
    alpha: { type: "number", above: 0, default: alpha, summary: "The real semi-axis" },
    beta: { type: "number", min: 0, default: beta, summary: "The imaginary semi-axis" },
    field: {
      type: "choice",
      choices: ["complex", "real"],
      default: "complex",
      summary: "A complex diagonal, or real 2×2 blocks",
    },
  };
}

export const ellipseOptions: OptionSpecs<ConicOptions> = /* @__PURE__ */ conicOptions(2000, 1800);
export const hyperbolaOptions: OptionSpecs<ConicOptions> = /* @__PURE__ */ conicOptions(20, 12);

/** The normal matrix of order n with the eigenvalues x ± iy, for the n/2 points that `point` gives. */
function withPairs(
  n: number,
  multiple: number,
  field: Field,
  point: (k: number) => [number, number],
): CsrMatrix {
  checkOrder(n);
  if (n % multiple !== 0)
    throw new KrylovError("invalid-argument", `n must be a multiple of ${multiple}, not ${n}.`, {
      argument: "n",
    });
  const eigenvalue = (i: number): [number, number] => {
    const [x, y] = point(i >> 1);
    return [x, i % 2 === 0 ? y : -y];
  };
  if (field === "complex") {
    const indices = new Int32Array(n).map((_, i) => i);
    const values = new Float64Array(2 * n).map((_, k) => eigenvalue(k >> 1)[k % 2]);
    return CsrMatrix.fromTriplets(n, n, indices, indices, values, field);
  }
  return assemble(n, (i, put) => {
    const [x, y] = eigenvalue(i);
    for (const j of [i & ~1, i | 1]) put(j, j === i ? x : y);
  });
}

/**
 * A normal matrix of even order with the eigenvalues α·cos t + iβ·sin t, at equally spaced t.
 *
 * @example
 * ellipseSpectrum(2000, { beta: 900 });
 */
export function ellipseSpectrum(n: number, options?: Partial<ConicOptions>): CsrMatrix {
  const { alpha, beta, field } = resolveOptions("ellipseSpectrum", ellipseOptions, options);
  return withPairs(n, 2, field, (k) => {
    const t = (2 * Math.PI * (k + 0.5)) / n;
    return [alpha * Math.cos(t), beta * Math.sin(t)];
  });
}

/**
 * A normal matrix with the eigenvalues ±x ± iβ·√(x²/α² − 1), at equally spaced x between α and 1.55·α.
 * Its order is a multiple of 4.
 *
 * @example
 * hyperbolaSpectrum(2000, { beta: 7 });
 */
export function hyperbolaSpectrum(n: number, options?: Partial<ConicOptions>): CsrMatrix {
  const { alpha, beta, field } = resolveOptions("hyperbolaSpectrum", hyperbolaOptions, options);
  return withPairs(n, 4, field, (k) => {
    const x = 1 + (0.55 * ((k >> 1) + 0.5)) / (n / 4);
    return [(k % 2 === 0 ? alpha : -alpha) * x, beta * Math.sqrt(x * x - 1)];
  });
}
