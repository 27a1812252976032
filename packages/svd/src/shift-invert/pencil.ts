// The matrices ±K − σ·M of one eigenproblem, which share a pattern and so one analysis.
import { KrylovError, VectorSpace } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { combineEntries, diagonalEntries, discsOf, widthOf } from "@krylov/core/internal";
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

/** K on a pattern that holds that of M, and the place in it of each entry of M. */
interface Aligned {
  readonly K: CsrData;
  readonly M: CsrData;
  readonly positions: Int32Array;
}

function align(K: CsrData, M: CsrData): Aligned {
  const { rowPointers, columnIndices } = K;
  const positions = new Int32Array(M.columnIndices.length);
  for (let i = 0, q = 0; i < K.rows; i++) {
    const end = rowPointers[i + 1];
    for (let k = rowPointers[i]; q < M.rowPointers[i + 1]; positions[q++] = k) {
      const column = M.columnIndices[q];
      while (k < end && columnIndices[k] < column) k++;
      if (k === end || columnIndices[k] !== column) return align(combineEntries(1, K, 0, M), M);
    }
  }
  return { K, M, positions };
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
  private knownAlignment?: Aligned;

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

  /** A matrix with the pattern that is factored: K, with zeros where only M has entries. */
  get pattern(): CsrData {
    return this.problem.mass ? this.aligned.K : this.K;
  }

  private get aligned(): Aligned {
    const { K, problem } = this;
    return (this.knownAlignment ??= align(
      K,
      problem.mass?.entries ?? diagonalEntries(new Float64Array(K.rows).fill(1), K.field),
    ));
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

  /** The entries of sign·K − shift·M, whose values belong to the arena. */
  shifted(sign: Sign, shift: number): CsrData {
    const { K, M, positions } = this.aligned;
    const width = widthOf(K.field);
    const shifted = this.multiple(K, sign);
    const { values } = shifted;
    for (let k = 0; k < positions.length; k++)
      for (let part = 0; part < width; part++)
        values[width * positions[k] + part] -= shift * M.values[width * k + part];
    return shifted;
  }

  /** The factors of sign·K − shift·M. There are none if Cholesky's method finds it indefinite. */
  *factor(
    analysis: Analysis,
    kind: "cholesky" | "ldl",
    sign: Sign,
    shift: number,
  ): Work<Factors | undefined> {
    const { mass, space } = this.problem;
    const B = mass ? this.shifted(sign, shift) : this.multiple(this.K, sign);
    try {
      return yield* factor(space.arena, B, { ...analysis, kind }, { shift: mass ? 0 : shift });
    } catch (error) {
      if (error instanceof KrylovError && error.code === "bad-pivot") return undefined;
      throw error;
    } finally {
      space.arena.release(B.values);
    }
  }

  /** sign·K in the units of the scaled problem. */
  private multiple(
    { rows, cols, field, rowPointers, columnIndices, values }: CsrData,
    sign: Sign,
  ): CsrData {
    const { arena } = this.problem.space;
    const copy = arena.copy(values);
    if (sign * this.unit !== 1)
      new VectorSpace(arena, copy.length).scale(copy, sign * this.unit, copy);
    return { rows, cols, field, rowPointers, columnIndices, values: copy };
  }
}
