import type { SpaceOperator } from "../space/space-operator.js";
import type { Vector, VectorSpace } from "../space/vector-space.js";
import type { RitzPair } from "./method.js";

/** A pair with its vectors. */
export type FullPair = RitzPair & { readonly right: Vector };

/** The operator that pairs are measured against. */
export interface Subject {
  readonly kind: "svd" | "eigen";
  readonly A: SpaceOperator;
  readonly space: VectorSpace;
  readonly range: VectorSpace;
}

/** Inner products below this are rounding, and removing them would gain nothing. */
const ORTHOGONAL = 8 * Number.EPSILON;

/** Makes x a unit vector orthogonal to the basis and appends it. If nothing is left of x, any will do. */
function append(space: VectorSpace, basis: Vector[], x: Vector): void {
  let norm = space.norm(x);
  for (let round = 1; ; round++) {
    if (!(norm > 1e-290 && norm < Infinity) || round % 4 === 0) {
      space.randomize(x, -(round + 16 * basis.length));
      norm = space.norm(x);
    }
    const h = space.project(basis, x);
    if (h.every((entry) => Math.abs(entry) <= ORTHOGONAL * norm)) break;
    const before = norm;
    norm = space.accumulate(x, -1, basis, h);
    if (norm > Math.SQRT1_2 * before) break;
  }
  space.scale(x, 1 / norm, x);
  basis.push(x);
}

/**
 * Turns a method's pairs into `count` orthonormal ones, and recomputes their residuals from A. The
 * largest go first, because A magnifies the part of a vector that lies along them.
 */
export function certify(
  { kind, A, space, range }: Subject,
  given: readonly RitzPair[],
  count: number,
): FullPair[] {
  const ordered = [...given].sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rights: Vector[] = [];
  const lefts: Vector[] = [];
  const Av = range.create();
  const Au = space.create();
  const pairs = Array.from({ length: count }, (_, j): FullPair => {
    const pair = ordered.at(j);
    const right = pair?.right ?? space.create();
    append(space, rights, right);
    if (kind === "eigen") {
      const quotient = A.applyDot(right, Av);
      const value = pair?.value ?? quotient;
      return { value, right, residual: range.axpyNorm(Av, -value, right) };
    }
    A.apply(right, Av);
    const left = pair?.left ?? range.from(Av);
    append(range, lefts, left);
    const signed = pair?.left ? pair.value : range.dot(left, Av);
    if (signed < 0) range.scale(left, -1, left);
    const value = Math.abs(signed);
    const forward = range.axpyNorm(Av, -value, left);
    const backward = A.adjoint.applyNorm(left, Au, 1, -value, right);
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
