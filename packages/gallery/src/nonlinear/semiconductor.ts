import { resolveOptions } from "@krylov/core";
import type { OptionSpecs } from "@krylov/core";
import { addMatrices, diagonalMatrix, MatrixBuilder } from "@krylov/sparse";
import type { CsrMatrix } from "@krylov/sparse";
import type { EllipticSystem } from "./elliptic-system.js";
import { checkSize } from "./size.js";

/** Options of {@link semiconductorProblem}. */
export interface SemiconductorOptions {
  /** `"III"` is the whole problem, `"II"` has no contact strip, and `"I"` is linear, with the strip. */
  variant: "I" | "II" | "III";
}

export const semiconductorOptions: OptionSpecs<SemiconductorOptions> = {
  variant: {
    type: "choice",
    choices: ["I", "II", "III"],
    default: "III",
    summary: "I is linear, II has no contact strip, III is the whole problem",
  },
};

/** The term N(v) at abscissa x: its integral, itself and its derivative. */
type Reaction = (v: number, x: number) => readonly [number, number, number];

const linear: Reaction = (v) => [(v * v) / 2, v, 1];
const exponential: Reaction = (v, x) => {
  const term = -Math.expm1(-5 * x) * Math.exp(v);
  return [term, term, term];
};

/** Halving the rows of the two Neumann sides makes the matrix symmetric. */
const rowWeight = (j: number, n: number): number => (j === 0 || j === n ? 0.5 : 1);

/** The K and c of g(v) = K·v + N(v) − c. A node of the strip stays, with an equation of its own. */
function linearPart(
  n: number,
  hasStrip: boolean,
  reaction: Reaction,
): { K: CsrMatrix; c: Float64Array } {
  const c = new Float64Array((n - 1) * (n + 1));
  const builder = new MatrixBuilder(c.length);
  const index = (i: number, j: number): number => i - 1 + j * (n - 1);
  const fixed = (i: number, j: number): number | undefined => {
    if (i === 0 || i === n) return i / n;
    return hasStrip && j === n && 16 * i > 5 * n && 16 * i < 11 * n ? -1 : undefined;
  };
  for (let j = 0; j <= n; j++) {
    for (let i = 1; i < n; i++) {
      const k = index(i, j);
      const link = rowWeight(j, n) * n * n;
      const contact = fixed(i, j);
      builder.add(k, k, 4 * link);
      if (contact !== undefined) {
        c[k] = 4 * link * contact + rowWeight(j, n) * reaction(contact, i / n)[1];
        continue;
      }
      c[k] = rowWeight(j, n);
      for (const [a, b] of [
        [i - 1, j],
        [i + 1, j],
        [i, Math.abs(j - 1)],
        [i, j === n ? n - 1 : j + 1],
      ]) {
        const known = fixed(a, b);
        if (known === undefined) builder.add(k, index(a, b), -link);
        else c[k] += link * known;
      }
    }
  }
  return { K: builder.build(), c };
}

/**
 * The semiconductor problems of Concus, Golub and O'Leary (1978): −∇²v + (1 − e⁻⁵ˣ)eᵛ = 1 on n×n
 * cells of the unit square. v is 0 at x = 0, 1 at x = 1, and −1 on a strip of y = 1; the rest of the
 * boundary is insulated.
 */
export function semiconductorProblem(
  n: number = 16,
  options?: Partial<SemiconductorOptions>,
): EllipticSystem {
  checkSize(n, 2);
  const { variant } = resolveOptions("semiconductorProblem", semiconductorOptions, options);
  const reaction = variant === "I" ? linear : exponential;
  const { K, c } = linearPart(n, variant !== "II", reaction);
  const term = (v: Float64Array, k: number, derivative: number): number =>
    rowWeight(Math.floor(k / (n - 1)), n) * reaction(v[k], ((k % (n - 1)) + 1) / n)[derivative];
  return {
    evaluate(v, gradient) {
      K.apply(v, gradient);
      let value = 0;
      for (let k = 0; k < c.length; k++) {
        value += v[k] * (gradient[k] / 2 - c[k]) + term(v, k, 0);
        gradient[k] += term(v, k, 1) - c[k];
      }
      return value;
    },
    jacobian: (v) => addMatrices(K, diagonalMatrix(c.map((_, k) => term(v, k, 2)))),
    blockSize: n - 1,
    x0: new Float64Array(c.length),
    laplacian: {
      grid: [n - 1, n + 1],
      weights: [n * n, n * n],
      helmholtz: 1,
      boundary: ["dirichlet", "neumann-node"],
    },
  };
}
