import { definePreconditioner, entriesOf, KrylovError } from "@krylov/core";
import type { CsrData, PreconditionerFactory } from "@krylov/core";
import { findEntry } from "@krylov/core/internal";
import { attachFactors } from "@krylov/kernels/triangular";
import type { TriangularFactors } from "@krylov/kernels/triangular";
import { diagonalOf } from "@krylov/sparse";
import { select } from "./parts.js";

/** The options of {@link stone}. */
export interface StoneOptions {
  /** The share of each dropped entry that is made up for. 1 − h² for a square or cube unless stated. */
  alpha?: number;
}

/** What {@link stone} did. */
export interface StoneInfo {
  readonly alpha: number;
}

/** 1 − h² for the cube with these unknowns, whose dimension is the longest row of the triangle. */
function defaultAlpha({ rows, rowPointers }: CsrData): number {
  let dimensions = 1;
  for (let i = 0; i < rows; i++) {
    dimensions = Math.max(dimensions, rowPointers[i + 1] - rowPointers[i]);
  }
  return 1 - 1 / (rows ** (1 / Math.min(3, dimensions)) + 1) ** 2;
}

/** Symmetric elimination on the pattern, in place, for the diagonal d and strict upper triangle. */
function eliminate(d: Float64Array, upper: CsrData, alpha: number): TriangularFactors {
  const { rowPointers, columnIndices, values } = upper;
  for (let k = 0; k < upper.rows; k++) {
    if (!(d[k] > 0 && d[k] < Infinity)) {
      const message = `The pivot of stone in row ${k} is not positive. Lower alpha, or use incompleteCholesky.`;
      throw new KrylovError("bad-pivot", message, { argument: "A", row: k });
    }
    for (let p = rowPointers[k]; p < rowPointers[k + 1]; p++) {
      const i = columnIndices[p];
      const multiplier = values[p] / d[k];
      d[i] -= multiplier * values[p];
      for (let q = p + 1; q < rowPointers[k + 1]; q++) {
        const j = columnIndices[q];
        const fill = multiplier * values[q];
        const stored = findEntry(upper, i, j);
        // m is the fourth corner of the cell of k, i and j.
        const m = i + j - k;
        const fromI = findEntry(upper, i, m);
        const fromJ = findEntry(upper, j, m);
        if (stored >= 0) values[stored] -= fill;
        else if (fromI >= 0 && fromJ >= 0) {
          values[fromI] -= alpha * fill;
          values[fromJ] -= alpha * fill;
          // The thesis's (6.15) subtracts this, and then cg does not converge.
          d[m] += 2 * alpha * fill;
        }
      }
      values[p] = multiplier;
    }
  }
  return { inverseDiagonal: d.map((pivot) => 1 / pivot), upper };
}

/**
 * The symmetric form of Stone's strongly implicit factorization, for five- and seven-point matrices.
 * It makes up for dropped fill at the fourth corner of its grid cell; with α = 1, M·1 = A·1.
 *
 * @example
 * cg(A, b, { preconditioner: stone(A) });
 */
export const stone: PreconditionerFactory<StoneOptions, StoneInfo> =
  /* @__PURE__ */ definePreconditioner<StoneOptions, StoneInfo>({
    name: "stone",
    summary: "Stone's strongly implicit factorization, in its symmetric form.",
    advice:
      "Only for grids in natural order, and no faster than incompleteCholesky with modified: true.",
    reference: "Chandra (1978), §6.4.4",
    tier: "classic",
    requires: { entries: true, symmetric: true, definite: true },
    storage: "the entries of A",
    options: {
      alpha: {
        type: "number",
        min: 0,
        max: 1,
        summary: "The share of dropped fill that is made up for; 1 − h² unless stated.",
      },
    },
    setUp(input, options) {
      const upper = select(entriesOf(input, "stone"), (i, j) => j > i);
      const { alpha = defaultAlpha(upper) } = options;
      const factors = eliminate(diagonalOf(input), upper, alpha);
      return { info: { alpha }, hermitian: true, attach: (arena) => attachFactors(arena, factors) };
    },
  });

declare module "@krylov/core" {
  interface Preconditioners {
    stone: StoneOptions;
  }
}
