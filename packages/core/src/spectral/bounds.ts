// A bound on the error of each value. A residual is such a bound, but a poor one for a value far below
// ‖A‖. For those it is split in two. Its part along the other returned vectors counts by its square
// over the distance between the values. So does the rest, if no value was missed.
import type { Vector, VectorSpace } from "../space/vector-space.js";
import { eigenResidual } from "./certify.js";
import type { FullPair, Subject } from "./certify.js";
import type { Which } from "./options.js";

/** What a built-in method knows beyond its pairs. Each item makes the bounds sharper. */
export interface Evidence {
  /** No value was missed that lies further than this beyond the innermost one. */
  readonly margin?: number;
  /** No eigenvalue lies beyond this, at the wanted end. */
  readonly limit?: number;
  /** The factors that the search has used. */
  readonly inverse?: {
    readonly shift: number;
    /** z = (K − shift·M)⁻¹·r. For singular values r and z are [right, left], and K is [0 Aᴴ; A 0]. */
    solve(r: readonly Vector[], z: readonly Vector[]): void;
  };
}

/** The values that were asked for. */
export interface Selection {
  readonly which: Which;
  /** If given, those nearest to it. */
  readonly shift?: number;
}

/** For each value, how far it lies outside the innermost one, beyond which the others begin. */
export function clearances(values: readonly number[], { which, shift }: Selection): number[] {
  const outward = (keys: readonly number[]): number[] => {
    const least = keys.reduce((low, key) => Math.min(low, key), Infinity);
    return keys.map((key) => key - least);
  };
  if (shift !== undefined) return outward(values.map((value) => -Math.abs(value - shift)));
  if (which === "magnitude") return outward(values.map(Math.abs));
  if (which !== "both-ends") return outward(values.map((v) => (which === "largest" ? v : -v)));
  const sorted = Float64Array.from(values).sort();
  const middle = sorted.length >> 1;
  return values.map((v) => (v >= sorted[middle] ? v - sorted[middle] : sorted[middle - 1] - v));
}

/** One side of the pairs: their right vectors, or their left ones. */
interface Side {
  /** Vectors are orthonormal in `space`, and residuals are measured in `plain`. */
  readonly space: VectorSpace;
  readonly plain: VectorSpace;
  readonly vectors: readonly Vector[];
  readonly r: Vector;
  readonly z: Vector;
}

/** Sharpens the bounds of a set of orthonormal pairs, one at a time. */
export class ErrorBounds {
  private readonly subject: Subject;
  private readonly pairs: readonly FullPair[];
  private readonly evidence: Evidence;
  private readonly sides: readonly Side[];

  constructor(subject: Subject, pairs: readonly FullPair[], evidence: Evidence) {
    const { kind, space, range, A } = subject;
    const side = (own: VectorSpace, plain: VectorSpace, vectors: Vector[]): Side => ({
      ...{ space: own, plain, vectors },
      ...{ r: plain.create(), z: plain.create() },
    });
    this.subject = subject;
    this.pairs = pairs;
    this.evidence = evidence;
    this.sides = [
      side(
        space,
        A.domain,
        pairs.map(({ right }) => right),
      ),
      ...(kind === "svd"
        ? [
            side(
              range,
              range,
              pairs.flatMap(({ left }) => left ?? []),
            ),
          ]
        : []),
    ];
  }

  /**
   * The bound for pair i, without rounding.
   *
   * @param gap The least distance from its value to one that is not among the pairs, or 0.
   * @param enough A bound that need not be improved by a solve.
   */
  of(i: number, gap: number, enough: number): number {
    const { limit, inverse } = this.evidence;
    const { mass } = this.subject;
    const { value } = this.pairs[i];
    this.formResidual(i);
    const coupled = this.removeCoupling(i);
    let rest = limit === undefined ? Infinity : Math.abs(value - limit);
    const tryResidual = (): void => {
      const norm = this.residualNorm();
      rest = Math.min(rest, norm, gap > 0 ? (2 * norm * norm) / gap : norm);
    };
    const isCheap = !inverse || !mass || (mass.isDiagonal && !mass.isSingular);
    if (isCheap) tryResidual();
    if (coupled + rest > enough) rest = Math.min(rest, this.throughInverse(value, gap));
    if (coupled + rest > enough && !isCheap && !mass.isSingular) tryResidual();
    return coupled + rest;
  }

  /** For the smallest singular values: each is at most ‖A·V‖, whatever the left vectors are. */
  fromAbove(i: number): number {
    const { value, right } = this.pairs[i];
    const length = this.subject.A.applyNorm(right, this.sides[1].r);
    return Math.sqrt(this.pairs.length) * Math.max(length, value);
  }

  release(): void {
    for (const { plain, r, z } of this.sides) plain.release(r, z);
  }

  private formResidual(i: number): void {
    const { A } = this.subject;
    const { value, right, left } = this.pairs[i];
    const [first, second] = this.sides;
    if (!left) return void eigenResidual(this.subject, right, first.r, first.z, value);
    A.adjoint.applyAdd(left, first.r, 1, -value, right); // r = Aᴴu − σ·v
    A.applyAdd(right, second.r, 1, -value, left); // r = A·v − σ·u
  }

  /** Takes from the residual its parts cⱼ along the pairs, and returns what they move the value by. */
  private removeCoupling(i: number): number {
    const { pairs, sides } = this;
    const { mass } = this.subject;
    const squares = new Float64Array(pairs.length);
    for (const { plain, vectors, r, z } of sides) {
      const c = plain.project(vectors, r);
      c.forEach((part, at) => (squares[at >> (plain.width - 1)] += (part * part) / sides.length));
      if (!mass) plain.accumulate(r, -1, vectors, c);
      else {
        const image = plain.create();
        plain.zero(z);
        plain.accumulate(z, 1, vectors, c);
        mass.apply(z, image);
        plain.axpy(r, -1, image); // r ← r − M·X·c
        plain.release(image);
      }
    }
    let [near, far] = [0, 0];
    squares.forEach((square, j) => {
      const distance = Math.abs(pairs[j].value - pairs[i].value);
      if (distance * distance > square) far += square / distance;
      else near += square;
    });
    return Math.sqrt(near) + far;
  }

  /** ‖r‖, or with a mass ‖r‖ in the inner product of M⁻¹. */
  private residualNorm(): number {
    const { mass } = this.subject;
    const [{ r, z }] = this.sides;
    if (mass) return Math.sqrt(mass.solve(r, z, 1e-3) * (mass.isDiagonal ? 1 : 2));
    const norms = this.sides.map((side) => side.plain.norm(side.r));
    return Math.hypot(...norms) / Math.sqrt(norms.length);
  }

  /**
   * With z = (K − σM)⁻¹r, some eigenvalue has |λⱼ − λ| ≤ ‖z‖·|λⱼ − σ|. The parts of the vector along
   * far larger values, which ‖z‖ makes light of, move λ by rᴴz.
   */
  private throughInverse(value: number, gap: number): number {
    const { sides, evidence } = this;
    if (!evidence.inverse) return Infinity;
    evidence.inverse.solve(
      sides.map(({ r }) => r),
      sides.map(({ z }) => z),
    );
    let [squares, energy] = [0, 0];
    for (const { space, plain, vectors, r, z } of sides) {
      squares += space.accumulate(z, -1, vectors, space.project(vectors, z)) ** 2 / sides.length;
      energy += Math.abs(plain.dot(r, z)) / sides.length;
    }
    const eta = Math.sqrt(squares);
    if (!(eta < 0.5)) return Infinity;
    const distance = Math.abs(value - evidence.inverse.shift);
    const share = Math.min(eta / (1 - eta), gap > 0 ? 2 * squares * (1 + distance / gap) : 1);
    return share * distance + energy;
  }
}
