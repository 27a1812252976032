// One run of eigs on one form of the matrix: the search, the left vectors, and the measured pairs.
import { complex, KrylovError, VectorSpace } from "@krylov/core";
import type { Arena, Complex, CsrData, Ending, LinearOperator, Vector } from "@krylov/core";
import {
  combineEntries,
  diagonalEntries,
  entryMagnitude,
  hasAdjoint,
  prepareOperator,
  timesPower,
} from "@krylov/core/internal";
import type { Monitor, Work } from "@krylov/core/internal";
import { analyse, factor } from "@krylov/direct/internal";
import type { Factors } from "@krylov/direct/internal";
import { stepsWithin } from "../shared/options.js";
import { KrylovSchur } from "./decomposition.js";
import type { Operator } from "./decomposition.js";
import { findPairs } from "./search.js";
import type { Goal } from "./search.js";
import { leftSearch, withinBasis } from "./sensitivity.js";

/** What a call asks for, in the caller's units. */
export interface Request {
  readonly count: number;
  readonly which: "magnitude" | "largest" | "smallest";
  readonly shift?: Complex;
  readonly rtol: number;
  readonly atol: number;
  readonly verify: boolean;
  readonly seed: number;
  readonly memoryBudget: number;
  readonly monitor: Monitor;
}

/** An eigenpair with a complex unit vector, in the caller's units. */
export interface Pair {
  readonly value: Complex;
  readonly vector: Vector;
  readonly residual: number;
  readonly errorBound: number;
  /** What rounding A's entries can move the value by. */
  readonly rounding: number;
}

/** A matrix on the kernels, with the products that complex vectors need of it. */
export class Subject {
  readonly source: LinearOperator;
  readonly prepared: ReturnType<typeof prepareOperator>;
  /** The space of the eigenvectors. */
  readonly space: VectorSpace;

  constructor(arena: Arena, source: LinearOperator) {
    this.source = source;
    this.prepared = prepareOperator(arena, source, {
      name: "eigs",
      requires: {},
      supports: { complex: true },
    });
    this.space = new VectorSpace(arena, source.rows, "complex");
  }

  /** x ← B·x for a complex x, where B has the field of A. */
  applyInPlace(B: Operator, x: Vector): void {
    const { domain } = this.prepared.A;
    const [part, image] = [domain.create(), domain.create()];
    if (domain.width === 2) B.apply(x, image);
    if (domain.width === 2) x.set(image);
    for (const side of domain.width === 1 ? [0, 1] : []) {
      for (let i = 0; i < part.length; i++) part[i] = x[2 * i + side];
      if (domain.largest(part) === 0) continue;
      B.apply(part, image);
      for (let i = 0; i < part.length; i++) x[2 * i + side] = image[i];
    }
    domain.release(part, image);
  }

  /** Scales x to length 1, and returns ‖A·x − λ·x‖. Both λ and that are in the caller's units. */
  residual(value: Complex, x: Vector): number {
    const { space, prepared } = this;
    space.scale(x, 1 / space.norm(x), x);
    const r = space.from(x);
    this.applyInPlace(prepared.A, r);
    const norm = space.axpyNorm(r, scaled(complex.neg(value), -prepared.exponent), x);
    space.release(r);
    return timesPower(norm, prepared.exponent);
  }

  /** |y|ᵀ|A||x|, if the entries are known. */
  magnitude(y: Vector, x: Vector): number | undefined {
    const entries = this.source.toCsr?.();
    const sizes = (z: Vector): Vector =>
      entries?.field === "complex"
        ? z
        : Float64Array.from({ length: z.length / 2 }, (_, i) => Math.hypot(z[2 * i], z[2 * i + 1]));
    return entries && entryMagnitude(entries, sizes(y), sizes(x));
  }
}

const scaled = ({ re, im }: Complex, exponent: number): Complex =>
  complex.of(timesPower(re, exponent), timesPower(im, exponent));

/** The factors of the scaled A − σ·I, for a σ at `near` or, if that is an eigenvalue, beside it. */
function* invert(
  { source, prepared, space }: Subject,
  near: Complex,
  budget: number,
): Work<{ factors: Factors; shift: Complex } | undefined> {
  const A = source.toCsr?.() as CsrData;
  const identity = diagonalEntries(new Float64Array(A.rows).fill(1), A.field);
  const shifted = ({ re, im }: Complex): CsrData => {
    const values = identity.values.map((one) => (one ? re : im));
    return combineEntries(2 ** -prepared.exponent, A, -1, { ...identity, values });
  };
  const analysis = yield* analyse(shifted(near), "lu");
  if (analysis.bytes > budget) {
    const message = "shift needs a factorization, and the factors do not fit. Raise memoryBudget.";
    throw new KrylovError("limit-exceeded", message, { option: "shift" });
  }
  const size = complex.abs(near) + prepared.norm / Math.sqrt(A.rows) || 1;
  for (const share of [0, 2 ** -30, 2 ** -20, 2 ** -10]) {
    const shift = complex.add(near, share * size);
    const factors = yield* factor(space.arena, shifted(shift), analysis);
    if (factors.info.perturbed === 0) return { factors, shift };
    factors.release();
  }
  return undefined;
}

const SCORES = {
  magnitude: complex.abs,
  largest: complex.re,
  smallest: (value: Complex): number => -value.re,
};

/** How a run has ended. `norm` is a lower bound on ‖A‖₂. */
export interface Outcome {
  readonly pairs: Pair[];
  readonly norm: number;
  readonly ending?: Ending;
}

/**
 * Finds the pairs of one matrix. A careful run goes on to the level of rounding.
 *
 * @param near Where to factor, if there is a shift.
 */
export function* attempt(
  subject: Subject,
  request: Request,
  careful: boolean,
  near?: Complex,
): Work<Outcome> {
  const { A, exponent } = subject.prepared;
  const { count, rtol, seed, monitor, memoryBudget } = request;
  const shift = request.shift && scaled(request.shift, -exponent);
  const inverse = near && (yield* invert(subject, scaled(near, -exponent), memoryBudget));
  if (near && !inverse)
    return {
      pairs: [],
      norm: 0,
      ending: { status: "breakdown", message: "A − shift·I could not be factored." },
    };
  const entries = subject.source.toCsr?.();
  const known = entries
    ? timesPower(
        entries.values.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0),
        -exponent,
      )
    : 0;
  const normOf = (seen: number): number => Math.max(known, inverse ? 0 : seen);
  const toCaller = (size: number): number => timesPower(size, exponent);
  const goal: Goal = {
    ...{ count, monitor, toCaller },
    valueOf: (theta) =>
      inverse
        ? complex.add(inverse.shift, complex.div(1, complex.abs(theta) ? theta : 1e-150))
        : theta,
    slope: (theta) => (inverse ? Math.max(complex.abs(theta), 1e-150) ** -2 : 1),
    score: shift ? (value) => -complex.abs(complex.sub(value, shift)) : SCORES[request.which],
    tolerance(value, seen) {
      const own = Math.min(
        complex.abs(value),
        shift ? complex.abs(complex.sub(value, shift)) : Infinity,
      );
      return careful
        ? 0
        : 0.4 *
            Math.max(rtol * Math.min(normOf(seen), 4 * own), timesPower(request.atol, -exponent));
    },
    mostVectors: stepsWithin(memoryBudget, [{ space: A.domain }]) - count,
  };
  const operator: Operator = inverse?.factors ?? A;
  const process = new KrylovSchur(A.domain, operator, seed, careful);
  const right = yield* findPairs(process, goal, request.verify);
  right.pairs = right.pairs.slice(0, count);

  const canTurn = hasAdjoint(subject.source) && !right.ending;
  const adjoint = canTurn && (inverse?.factors.attach(A.domain.arena, true) ?? A.adjoint);
  const sensitivities = adjoint
    ? yield* leftSearch(right, adjoint, goal, seed, careful)
    : right.pairs.length > 0
      ? withinBasis(right)
      : [];
  const norm = toCaller(
    right.pairs.reduce(
      (most, { value }) => Math.max(most, complex.abs(goal.valueOf(value))),
      normOf(process.norm),
    ),
  );
  const y = subject.space.create();
  const pairs = right.pairs.map(({ value: theta, vector: s }, j): Pair => {
    const value = scaled(goal.valueOf(theta), exponent);
    const vector = subject.space.create();
    process.combine(s, vector);
    // One more solve takes out the parts along far larger values, which A would magnify.
    if (inverse) subject.applyInPlace(operator, vector);
    const residual = subject.residual(value, vector);
    const { condition = Infinity, disagreement = 0, left } = sensitivities.at(j) ?? {};
    // The factor 2 covers a double eigenvalue, which moves twice as far as the first order says.
    const bound =
      Math.max(2 * residual * condition, toCaller(disagreement * goal.slope(theta))) || 0;
    let rounding = Number.EPSILON * norm * condition;
    if (left && bound + rounding > rtol * complex.abs(value)) {
      left(y);
      rounding = Number.EPSILON * (subject.magnitude(y, vector) ?? norm) * condition;
    }
    return { value, vector, residual, errorBound: bound + 2 * rounding, rounding };
  });
  process.release();
  inverse?.factors.release();
  return { pairs, norm, ending: right.ending };
}
