import type { CsrData } from "@krylov/core";
import { findAsymmetry, widthOf } from "@krylov/core/internal";

/** What one pass over the entries of a square matrix tells. */
export interface Profile {
  readonly hermitian: boolean;
  /** 1 or −1 if A is Hermitian and its diagonal has that sign in every row with entries, else 0. */
  readonly sign: number;
  /** The rows with entries whose diagonal is zero or missing. */
  readonly zeroDiagonals: number;
  /** The largest ratio of a row's other entries, summed, to its diagonal. */
  readonly dominance: number;
  /** Nearly all of A is in rows that sum to about zero, as in a discrete diffusion problem. */
  readonly diffusive: boolean;
}

export function profileOf(A: CsrData): Profile {
  const { rows: n, rowPointers, columnIndices, values } = A;
  const width = widthOf(A.field);
  let positive = 0;
  let negative = 0;
  let zeroDiagonals = 0;
  let dominance = 0;
  let balanced = 0;
  for (let i = 0; i < n; i++) {
    let diagonal = 0;
    let diagonalSize = 0;
    let others = 0;
    let sum = 0;
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const re = values[width * k];
      const size = width === 1 ? Math.abs(re) : Math.hypot(re, values[2 * k + 1]);
      sum += re;
      if (columnIndices[k] !== i) others += size;
      else {
        diagonal = re;
        diagonalSize = size;
      }
    }
    if (diagonal > 0) positive++;
    if (diagonal < 0) negative++;
    if (others === 0) continue;
    if (diagonalSize === 0) zeroDiagonals++;
    dominance = Math.max(dominance, others / diagonalSize);
    // Elasticity and fourth-order problems also have zero row sums, but far larger entries.
    if (Math.abs(sum) <= 0.01 * diagonalSize && others <= 1.5 * diagonalSize) {
      balanced += rowPointers[i + 1] - rowPointers[i];
    }
  }
  const hermitian = !findAsymmetry(A);
  const oneSigned = hermitian && zeroDiagonals === 0 && (positive === 0 || negative === 0);
  return {
    hermitian,
    sign: oneSigned ? Math.sign(positive - negative) : 0,
    zeroDiagonals,
    dominance,
    diffusive: balanced >= 0.75 * columnIndices.length,
  };
}

const RADIUS = 8;
const LARGEST_BALL = 20_000;

/** By what factor the rows within reach of `centre` multiply when the distance doubles. */
function growthAround({ rowPointers, columnIndices }: CsrData, centre: number): number {
  const ball = new Set([centre]);
  let inner = 1;
  let rim = [centre];
  for (let radius = 1; radius <= 2 * RADIUS; radius++) {
    const next: number[] = [];
    for (const i of rim) {
      for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
        if (ball.size < ball.add(columnIndices[k]).size) next.push(columnIndices[k]);
      }
      if (ball.size > LARGEST_BALL) return Infinity;
    }
    rim = next;
    if (radius === RADIUS) inner = ball.size;
  }
  return ball.size / inner;
}

/** Whether the graph of A is more like a surface, where that factor is 4, than a solid, with 8. */
export function isFlat(A: CsrData): boolean {
  const places = [0.236, 0.382, 0.618].map((share) => Math.floor(share * A.rows));
  return places.filter((centre) => growthAround(A, centre) < 5.3).length >= 2;
}
