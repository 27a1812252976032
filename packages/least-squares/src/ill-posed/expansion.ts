import type { OptionSpec } from "@krylov/core";

/** Which minimum of the GCV curve is taken. */
export type GcvMinimum = "global" | "first";

export const minimumOption: OptionSpec = {
  type: "choice",
  choices: ["global", "first"],
  default: "global",
  summary: "The lowest minimum of the GCV curve, or the first clear one",
};

/** A local minimum is clear if the curve then rises by this factor before it falls lower. */
const CLEAR_RISE = 1.05;

/** Singular values within this factor of each other leave nothing to regularize. */
const WELL_POSED = 10;

/** A right-hand side in a basis of left singular vectors, and so all its truncated solutions x₀, x₁, …. */
export class Expansion {
  /** The singular values, in descending order. */
  readonly values: Float64Array;
  /** How many of them are more than rounding. */
  readonly rank: number;
  /** ‖b − A·xᵥ‖ for each ν up to `rank`. */
  readonly residualNorms: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly width: number;
  private readonly rows: number;

  /**
   * @param coefficients Uᴴb, interleaved if `width` is 2. There may be more of them than values.
   * @param rest The norm of the part of b outside U.
   * @param rows m, the length of b.
   */
  constructor(
    values: Float64Array,
    coefficients: Float64Array,
    width: number,
    rest: number,
    rows: number,
  ) {
    this.values = values;
    this.coefficients = coefficients;
    this.width = width;
    this.rows = rows;
    this.rank = values.filter((value) => value > values.length * Number.EPSILON * values[0]).length;
    // Summed from the tail: subtracting from ‖b‖² would cancel when the noise is low.
    const count = coefficients.length / width;
    const tails = new Float64Array(count + 1).fill(rest);
    for (let i = count - 1; i >= 0; i--) tails[i] = Math.hypot(tails[i + 1], this.size(i));
    this.residualNorms = tails.slice(0, this.rank + 1);
  }

  get isWellPosed(): boolean {
    return !(this.values[0] > WELL_POSED * this.values[this.rank - 1]);
  }

  /** |uᵢᴴb| */
  size(i: number): number {
    return Math.hypot(...this.coefficients.subarray(this.width * i, this.width * (i + 1)));
  }

  /** xᵥ in the basis of right singular vectors. `filter` gives the share of a component to keep. */
  solution(nu: number, filter: (value: number) => number = () => 1): Float64Array {
    const { width, values, coefficients } = this;
    return new Float64Array(width * values.length).map((_, k) => {
      const value = values[Math.floor(k / width)];
      return k < width * nu ? (filter(value) * coefficients[k]) / value : 0;
    });
  }

  /** ‖xᵥ‖ for each ν up to `rank`. */
  solutionNorms(): Float64Array {
    const norms = new Float64Array(this.rank + 1);
    for (let i = 0; i < this.rank; i++)
      norms[i + 1] = Math.hypot(norms[i], this.size(i) / this.values[i]);
    return norms;
  }

  /** G(ν) = m·‖rᵥ‖²/(m − ν)², for ν < m, with the residual in this unit. */
  gcv(unit: number = 1): Float64Array {
    const { rows } = this;
    return this.residualNorms
      .subarray(0, rows)
      .map((norm, nu) => rows * (norm / unit / (rows - nu)) ** 2);
  }

  /** The least ν whose residual is at most the noise, if there is one. */
  byDiscrepancy(noiseNorm: number): number | undefined {
    const nu = this.residualNorms.findIndex((norm) => norm <= noiseNorm);
    return nu < 0 ? undefined : nu;
  }

  /**
   * The ν from 1 to `limit` that minimizes G. The curve has false minima as ν nears m, so the search
   * passes m/2 only while the curve is still falling there.
   */
  byGcv(limit: number, minimum: GcvMinimum): number {
    const G = this.gcv(this.residualNorms[0] || 1);
    const last = Math.min(limit, G.length - 1);
    let best = Math.min(1, last);
    for (let nu = 2, cap = this.rows / 2; nu <= last; nu++) {
      if (nu > cap && best < nu - 1) break;
      if (nu > cap) cap = (cap + this.rows) / 2;
      if (G[nu] < G[best]) best = nu;
      else if (minimum === "first" && G[nu] > CLEAR_RISE * G[best]) break;
    }
    return best;
  }
}
