// The matrices ±K − σ·M of one eigenproblem, which share a pattern and so one analysis.
import { KrylovError } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { combineEntries, diagonalEntries, discsOf } from "@krylov/core/internal";
import type { SpectralProblem, Work } from "@krylov/core/internal";
import { factor } from "@krylov/direct/internal";
import type { Analysis, Factors } from "@krylov/direct/internal";

/** 1 stands for the eigenvalues λ, and −1 for −λ, whose lowest are the largest λ. */
export type Sign = 1 | -1;

/** What the diagonal and Gershgorin's discs tell of the lowest eigenvalue. */
export interface LowerEnd {
  /** No eigenvalue is below this. It is −∞ for a mass that is not diagonal. */
  readonly limit: number;
  /** The least and the greatest Kᵢᵢ/Mᵢᵢ. The lowest eigenvalue is at most the first. */
  readonly least: number;
  readonly greatest: number;
}

/** The rows that are sampled for the typical size. */
const SAMPLE = 257;

export class Pencil {
  /** The size of a typical row of M⁻¹K. A few huge rows, such as penalties, do not change it. */
  readonly scale: number;
  readonly problem: SpectralProblem;
  private readonly K: CsrData;
  /** Takes the caller's entries to the scaled problem. */
  private readonly unit: number;
  private readonly discs: ReturnType<typeof discsOf>;
  private combined?: CsrData;

  constructor(problem: SpectralProblem, K: CsrData) {
    this.problem = problem;
    this.K = K;
    this.unit = 2 ** -problem.exponent;
    this.discs = discsOf(K);
    const { centres, radii } = this.discs;
    const sizes: number[] = [];
    const stride = Math.floor(K.rows / SAMPLE) | 1;
    for (let i = 0; i < K.rows; i += stride) {
      const size =
        (this.unit * (Math.abs(centres[i]) + radii[i])) / (problem.mass?.diagonal?.[i] ?? 1);
      if (size > 0 && size < Infinity) sizes.push(size);
    }
    this.scale = sizes.sort((a, b) => a - b)[sizes.length >> 2] ?? (problem.norm || 1);
  }

  /** A matrix with the pattern that is factored. */
  get pattern(): CsrData {
    return this.problem.mass || this.unit !== 1 ? (this.combined ??= this.shifted(1, 0)) : this.K;
  }

  lowerEnd(sign: Sign): LowerEnd {
    const { mass } = this.problem;
    const { centres, radii } = this.discs;
    const masses = mass?.diagonal;
    let [limit, least, greatest] = [Infinity, Infinity, -Infinity];
    for (let i = 0; i < centres.length; i++) {
      const weight = masses ? this.unit / masses[i] : this.unit;
      if (weight === Infinity) continue;
      const centre = sign * centres[i];
      // A row of a Laplacian sums to zero only up to rounding.
      const edge =
        Math.abs(centre - radii[i]) <= 4 * Number.EPSILON * radii[i] ? 0 : centre - radii[i];
      limit = Math.min(limit, weight * edge);
      least = Math.min(least, weight * centre);
      greatest = Math.max(greatest, weight * centre);
    }
    const hasDiscs = !mass || (mass.isDiagonal && !mass.isSingular);
    return { limit: hasDiscs ? limit : -Infinity, least, greatest };
  }

  /** The entries of sign·K − shift·M. */
  shifted(sign: Sign, shift: number): CsrData {
    const M = this.problem.mass?.entries ?? diagonalEntries(new Float64Array(this.K.rows).fill(1));
    return combineEntries(sign * this.unit, this.K, -shift, M);
  }

  /** The factors of sign·K − shift·M. There are none if Cholesky's method finds it indefinite. */
  *factor(
    analysis: Analysis,
    kind: "cholesky" | "ldl",
    sign: Sign,
    shift: number,
  ): Work<Factors | undefined> {
    const { K, pattern } = this;
    const { arena } = this.problem.space;
    try {
      if (pattern !== K)
        return yield* factor(arena, this.shifted(sign, shift), { ...analysis, kind });
      const { rows, cols, field, rowPointers, columnIndices, values } = K;
      const signed =
        sign === 1
          ? K
          : { rows, cols, field, rowPointers, columnIndices, values: values.map((v) => -v) };
      return yield* factor(arena, signed, { ...analysis, kind }, { shift });
    } catch (error) {
      if (error instanceof KrylovError && error.code === "bad-pivot") return undefined;
      throw error;
    }
  }
}
