// The smallest singular values of A are the reciprocals of the largest of its inverse.
import type { CsrData, RitzPair, SpectralContext, SpectralIteration, Vector } from "@krylov/core";
import {
  adjointEntries,
  combineEntries,
  diagonalEntries,
  discsOf,
  orthonormalize,
} from "@krylov/core/internal";
import type { SearchOutcome, SpectralProblem, Work } from "@krylov/core/internal";
import { factor } from "@krylov/direct/internal";
import type { Analysis, Factors } from "@krylov/direct/internal";
import { multiplyEntries } from "@krylov/sparse/internal";
import { normalOf } from "../shared/search/deflation.js";
import { fusedOperator } from "../shared/fused-operator.js";
import { search } from "../shared/search/search.js";
import { invertedTask } from "./transformed.js";

/** The entries of the scaled matrix, which is never wide. */
export function scaledEntries({ exponent, isWide }: SpectralProblem, entries: CsrData): CsrData {
  const { rows, cols, field, rowPointers, columnIndices, values } = isWide
    ? adjointEntries(entries)
    : entries;
  const unit = 2 ** -exponent;
  return {
    rows,
    cols,
    field,
    rowPointers,
    columnIndices,
    values: unit === 1 ? values : values.map((v) => unit * v),
  };
}

/** A lower bound on ‖A‖₂, from a few steps of the power method. */
export function roughNorm({ A, space, range, seed }: SpectralContext): number {
  const [v, u] = [space.create(), range.create()];
  space.randomize(v, seed);
  let norm = space.norm(v);
  for (let step = 0; step < 2 && norm > 0; step++) {
    const length = A.applyNorm(v, u, 1 / norm); // u = A·v/‖v‖
    norm = length && A.adjoint.applyNorm(u, v, 1 / length); // v = Aᴴu/‖u‖
  }
  space.release(v, u);
  return norm;
}

const furthestOf = ({ pairs }: SearchOutcome): number =>
  Math.max(0, ...pairs.map(({ value }) => value));

/** Golub and Kahan's bidiagonalization of A⁻¹, for a square A with the factors L·U. */
export function* iterateOnInverse(
  context: SpectralContext,
  factors: Factors,
  norm: number,
  basisBudget: number,
): SpectralIteration<SearchOutcome> {
  const { space, range } = context;
  const sides = [
    { space, operator: fusedOperator(range, (v, u) => factors.applyAdjoint(v, u)) },
    { space: range, operator: fusedOperator(space, (u, v) => factors.apply(u, v)) },
  ];
  const outcome = yield* search({
    ...invertedTask(context, sides, basisBudget, (value) => context.tolerance(norm, value)),
    normal: normalOf(sides),
    present: ({ value: theta, residual, ...vectors }) => ({
      ...vectors,
      value: 1 / (theta || Number.EPSILON / norm),
      residual: residual / (theta * theta || 1),
    }),
  });
  const solve = (r: readonly Vector[], z: readonly Vector[]): void => {
    factors.apply(r[1], z[0]);
    factors.applyAdjoint(r[0], z[1]);
  };
  const margin = outcome.margin && outcome.margin * furthestOf(outcome) ** 2;
  return { ...outcome, norm, margin, inverse: { shift: 0, solve } };
}

/** The products that forming AᴴA takes. One full row makes it dense. */
export function normalWork({ rows, rowPointers }: CsrData): number {
  let work = 0;
  for (let i = 0; i < rows; i++) work += (rowPointers[i + 1] - rowPointers[i]) ** 2;
  return work;
}

/** AᴴA, with its whole diagonal in the pattern. */
export function normalEntries(A: CsrData): CsrData {
  return combineEntries(
    1,
    multiplyEntries(adjointEntries(A), A),
    0,
    diagonalEntries(new Float64Array(A.cols)),
  );
}

/** The factors of AᴴA + δ·I, for the least δ among a few that makes it definite. */
export function* factorNormal(
  { space }: SpectralContext,
  N: CsrData,
  analysis: Analysis,
): Work<{ factors: Factors; delta: number } | undefined> {
  const sizes = discsOf(N)
    .centres.filter((size) => size > 0)
    .sort();
  for (const share of [0, 2 ** -40, 2 ** -28]) {
    const delta = share * (sizes[sizes.length >> 1] ?? 1);
    const factors = yield* factor(space.arena, N, { ...analysis, kind: "ldl" }, { shift: -delta });
    if (factors.info.inertia?.positive === N.rows) return { factors, delta };
    factors.release();
  }
  return undefined;
}

/**
 * Restores the accuracy that forming N = AᴴA has cost the vectors.
 *
 * @param zero If A may be singular: the ‖A·v‖ below which v is a null vector.
 */
function mend(
  { A, space, range, seed }: SpectralContext,
  factors: Factors,
  pairs: readonly RitzPair[],
  zero?: number,
): RitzPair[] {
  const [r, z, Av] = [space.create(), space.create(), range.create()];
  const ascending = [...pairs].sort((a, b) => a.value - b.value);
  const rights = ascending.flatMap(({ right }) => right ?? []);
  for (const v of rights) factors.apply(v, v);
  orthonormalize(space, rights);
  for (let round = 0; round < (zero === undefined ? 1 : 3); round++) {
    for (const v of rights) {
      A.adjoint.applyAdd(Av, r, 1, -(A.applyNorm(v, Av) ** 2), v); // r = AᴴA·v − σ²v
      factors.apply(r, z);
      space.axpy(v, -1, z);
    }
    orthonormalize(space, rights);
  }
  const mended = ascending.map((pair, j) => {
    if (zero === undefined || A.applyNorm(rights[j], Av) > zero) return pair;
    // A null vector gives no u = A·v/σ, so a random one is taken out of the range of A.
    const left = range.create();
    range.randomize(left, seed + 1 + j);
    for (let round = 0; round < 4; round++) {
      A.adjoint.apply(left, r);
      factors.apply(r, z);
      A.applyAdd(z, left, -1, 1, left); // u ← u − A·N⁻¹·Aᴴu
    }
    return { ...pair, value: 0, left };
  });
  space.release(r, z, Av);
  return mended;
}

/** Lanczos's process on (AᴴA + δ·I)⁻¹, for a tall or singular A. Squaring limits the accuracy. */
export function* iterateOnNormalInverse(
  context: SpectralContext,
  { factors, delta }: { factors: Factors; delta: number },
  norm: number,
  basisBudget: number,
): SpectralIteration<SearchOutcome> {
  const { A, space } = context;
  const root = (square: number): number => Math.sqrt(Math.max(square - delta, 0));
  const operator = fusedOperator(space, (x, y) => factors.apply(x, y));
  const allowed = (square: number): number => context.tolerance(norm, root(square)) * root(square);
  const outcome = yield* search({
    ...invertedTask(context, [{ space, operator }], basisBudget, allowed),
    present: ({ value: theta, residual, right }) => ({
      value: root(1 / (theta || Number.EPSILON / norm ** 2)),
      residual: residual / (theta ** 1.5 || 1),
      right,
    }),
  });
  const furthest = furthestOf(outcome);
  const margin =
    outcome.margin &&
    (outcome.margin * (furthest ** 2 + delta) ** 2) / Math.sqrt(furthest ** 2 + delta);
  if (outcome.ending) return { ...outcome, norm };
  const pairs = mend(
    context,
    factors,
    outcome.pairs,
    delta > 0 ? 64 * Number.EPSILON * norm : undefined,
  );
  // A⁺ = N⁻¹Aᴴ takes the place of A⁻¹.
  const solve = (r: readonly Vector[], z: readonly Vector[]): void => {
    factors.apply(r[0], z[0]);
    A.apply(z[0], z[1]);
    A.adjoint.apply(r[1], z[0]);
    factors.apply(z[0], z[0]);
  };
  return { ...outcome, pairs, norm, margin, inverse: delta > 0 ? undefined : { shift: 0, solve } };
}
