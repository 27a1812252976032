import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { Mass } from "./mass.js";
import type { RitzPair } from "./method.js";
import { orthonormalize } from "./orthonormalize.js";
import type { Magnitude } from "./rounding.js";

/** A pair with its vectors. */
export type FullPair = RitzPair & { readonly right: Vector };

/** The operator that pairs are measured against. */
export interface Subject {
  readonly kind: "svd" | "eigen";
  readonly A: SpaceOperator;
  /** With a mass, its inner product is xᴴMy. That of `range` is always the plain one. */
  readonly space: VectorSpace;
  readonly range: VectorSpace;
  readonly mass?: Mass;
  /** Present if the entries of A are known. */
  readonly magnitude?: Magnitude;
  /** Values are replaced by the Rayleigh quotients of their vectors. */
  readonly usesQuotients: boolean;
}

/** r = K·x − λ·M·x for a unit vector x. Unless λ is given, it is the Rayleigh quotient. */
export function eigenResidual(
  { A, range, mass }: Subject,
  x: Vector,
  r: Vector,
  scratch: Vector,
  given?: number,
): { value: number; residual: number } {
  const quotient = A.applyDot(x, r); // r = K·x, and xᴴKx
  const value = given ?? quotient;
  mass?.apply(x, scratch);
  return { value, residual: range.axpyNorm(r, -value, mass ? scratch : x) };
}

/**
 * Turns a method's pairs into `count` orthonormal ones, and recomputes their residuals from A. The
 * largest go first, because A magnifies the part of a vector that lies along them.
 */
export function certify(subject: Subject, given: readonly RitzPair[], count: number): FullPair[] {
  const { kind, A, space, range, usesQuotients } = subject;
  const ordered = [...given].sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rights = Array.from({ length: count }, (_, j) => ordered.at(j)?.right ?? space.create());
  orthonormalize(space, rights);
  const [Av, Au] = [range.create(), space.create()];
  if (kind === "eigen") {
    const pairs = rights.map((right, j) => {
      const value = usesQuotients ? undefined : ordered.at(j)?.value;
      return { right, ...eigenResidual(subject, right, Av, Au, value) };
    });
    range.release(Av, Au);
    return pairs;
  }

  // A missing u is A·v over its length. That product is not repeated unless u has to change.
  const lengths: (number | undefined)[] = [];
  const lefts = rights.map((right, j) => {
    const left = ordered.at(j)?.left;
    if (left) return left;
    const image = range.arena.allocate<Float64Array>(Float64Array, range.length);
    lengths[j] = A.applyNorm(right, image);
    return image;
  });
  const changed = orthonormalize(range, lefts);
  const pairs = rights.map((right, j): FullPair => {
    const left = lefts[j];
    let value = changed[j] ? undefined : lengths[j];
    let forward = 0;
    if (value === undefined) {
      A.apply(right, Av);
      const signed = ordered.at(j)?.left && !usesQuotients ? ordered[j].value : range.dot(left, Av);
      if (signed < 0) range.scale(left, -1, left);
      value = Math.abs(signed);
      forward = range.axpyNorm(Av, -value, left); // ‖A·v − σ·u‖
    }
    const backward = A.adjoint.applyNorm(left, Au, 1, -value, right); // ‖Aᴴu − σ·v‖
    return { value, right, left, residual: Math.hypot(forward, backward) };
  });
  range.release(Av, Au);
  return pairs;
}

/** Entries within this share of the largest count as equal to it, so that rounding decides no sign. */
const TIE = 1e-6;

/** Turns x and its partner so that the first of x's largest entries is real and positive. */
export function fixSign(
  space: VectorSpace,
  x: Vector,
  partner?: { space: VectorSpace; x: Vector },
): void {
  const { width, share, communicator } = space;
  const size = (i: number): number =>
    width === 1 ? Math.abs(x[i]) : Math.sqrt(x[2 * i] ** 2 + x[2 * i + 1] ** 2);
  let largest = width === 1 ? space.largest(x) : 0;
  if (width === 2) {
    for (let i = 0; i < share.count; i++) largest = Math.max(largest, size(i));
    largest = communicator.max(largest);
  }
  let local = 0;
  while (local < share.count && size(local) < (1 - TIE) * largest) local++;
  const index = local < share.count ? share.offset + local : space.dimension;
  const isMine = index === -communicator.max(-index);
  const entry = new Float64Array(2);
  if (isMine) entry.set(x.subarray(width * local, width * (local + 1)));
  communicator.sum(entry, 2);

  const modulus = Math.hypot(entry[0], entry[1]);
  if (entry[0] === modulus && entry[1] === 0) return;
  const phase = { re: entry[0] / modulus, im: -entry[1] / modulus };
  space.scale(x, phase, x);
  partner?.space.scale(partner.x, phase, partner.x);
  if (isMine && width === 2) x[2 * local + 1] = 0;
}
