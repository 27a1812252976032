// A residual r moves an eigenvalue by up to ‖r‖/|yᴴx|, where x and y are its right and left unit vectors.
// Far from a normal matrix that is far more than ‖r‖, and only the left vectors can tell.
import { complex, VectorSpace } from "@krylov/core";
import type { Run, Vector } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { KrylovSchur } from "./decomposition.js";
import type { Operator, Ritz } from "./decomposition.js";
import { Cycles, distanceTo } from "./search.js";
import type { Goal } from "./search.js";

/** What the left vector of a pair has shown. */
export interface Sensitivity {
  /** 1/|yᴴx| */
  readonly condition: number;
  /** How far the two sides disagree on θ, if that may be more than the left one's own error. */
  readonly disagreement: number;
  /** Writes y into a complex vector. */
  left?(out: Vector): void;
}

/** Up to this condition it is enough for a left vector to tell its value from the neighbours. */
const MILD = 30;

const columnsOf = (pairs: readonly Ritz[]): DenseMatrix =>
  DenseMatrix.fromColumns(
    pairs.map(({ vector }) => vector),
    "complex",
  );

/** For each right pair, the left one that fits it best, and whether that is accurate enough. */
function match(
  right: Cycles,
  left: Cycles,
  overlaps: DenseMatrix,
): (Sensitivity & { isSettled: boolean })[] {
  const products = columnsOf(left.pairs)
    .adjoint()
    .multiply(overlaps.multiply(columnsOf(right.pairs)));
  return right.pairs.map(({ value }, j) => {
    const fits = left.pairs.map((pair, i) => {
      const condition = 1 / Math.max(complex.abs(products.getComplex(i, j)), Number.EPSILON ** 2);
      const distance = complex.abs(complex.sub(complex.conj(pair.value), value));
      return {
        ...pair,
        condition,
        distance,
        doubt: (pair.residual + distance + right.target(value)) * condition,
      };
    });
    const { condition, distance, doubt, residual, vector } = fits.reduce((a, b) =>
      b.doubt < a.doubt ? b : a,
    );
    const copy = 1000 * right.target(value);
    const others = right.kept.filter((other) => complex.abs(complex.sub(other, value)) > copy);
    const enough = Math.min(1e-3 * complex.abs(value), distanceTo(others, value) / 2);
    const isMild = condition <= MILD && doubt <= enough;
    return {
      condition,
      disagreement: isMild ? 0 : distance,
      isSettled: isMild || residual <= right.target(value),
      left: (out) => left.process.combine(vector, out),
    };
  });
}

/** Finds the left vectors by a search on Aᴴ, which starts from the right ones and so is mostly short. */
export function* leftSearch(
  right: Cycles,
  adjoint: Operator,
  goal: Goal,
  seed: number,
  careful: boolean,
): Run<Sensitivity[]> {
  const { space, basis } = right.process;
  const start = space.create();
  const norm = space.accumulate(
    start,
    1,
    basis,
    basis.map((_, j) => 1 + Math.sin(j + 1) / 3),
    1,
  );
  space.scale(start, 1 / norm, start);
  const left = new Cycles(new KrylovSchur(space, adjoint, seed, careful, start), goal);
  const conjugates = right.pairs.map(({ value }) => complex.conj(value));
  const limit = 4 * goal.monitor.iterations + 200;
  for (;;) {
    const goesOn = yield* left.run((theta) => -distanceTo(conjugates, theta), right.pairs);
    right.ending ??= left.ending;
    if (left.pairs.length === 0) return [];
    const overlaps = DenseMatrix.fromColumns(
      basis.map((v) => space.project(left.process.basis, v)),
      space.field,
    );
    const found = match(right, left, overlaps);
    if (!goesOn || goal.monitor.iterations > limit || found.every(({ isSettled }) => isSettled))
      return found;
  }
}

/** Without Aᴴ only the part of y within the basis is known, and the conditions are lower bounds. */
export function withinBasis(right: Cycles): Sensitivity[] {
  const H = right.process.projected();
  const { rows, field } = H;
  const small = new VectorSpace(right.process.space.arena, rows, field);
  const process = new KrylovSchur(small, H.attach(small.arena, true), 0, true);
  while (process.basis.length < rows) process.extend();
  const left = new Cycles(process, right.goal);
  left.shorten(rows, () => 0);
  const overlaps = DenseMatrix.fromColumns(process.basis, field).adjoint();
  return match(right, left, overlaps).map(({ condition }) => ({ condition, disagreement: 0 }));
}
