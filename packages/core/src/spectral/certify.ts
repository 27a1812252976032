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
  /** Several products with A or Aᴴ at once, if that is faster. */
  readonly applyMany?: (
    vectors: readonly Vector[],
    images: readonly Vector[],
    adjoint: boolean,
  ) => void;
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
  const { kind, space, range, usesQuotients } = subject;
  const ordered = [...given].sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rights = Array.from({ length: count }, (_, j) => ordered.at(j)?.right ?? space.create());
  orthonormalize(space, rights);
  if (kind !== "eigen") return certifyTriplets(subject, ordered, rights);
  const [Av, Au] = [range.create(), space.create()];
  const pairs = rights.map((right, j) => {
    const value = usesQuotients ? undefined : ordered.at(j)?.value;
    return { right, ...eigenResidual(subject, right, Av, Au, value) };
  });
  range.release(Av, Au);
  return pairs;
}

/** The images of vectors under A or Aᴴ, in new vectors. Blocked products pay from a few vectors on. */
function imagesOf(
  { A, space, range, applyMany }: Subject,
  vectors: readonly Vector[],
  adjoint: boolean,
): Vector[] {
  const { arena, length } = adjoint ? space : range;
  const images = vectors.map(() => arena.allocate<Float64Array>(Float64Array, length));
  if (applyMany && vectors.length > 4) applyMany(vectors, images, adjoint);
  else vectors.forEach((x, j) => (adjoint ? A.adjoint : A).apply(x, images[j]));
  return images;
}

/** Visits the image of each vector, with no more than a block of them in memory. */
function forImages(
  subject: Subject,
  vectors: readonly Vector[],
  adjoint: boolean,
  visit: (image: Vector, j: number) => void,
): void {
  const size = subject.applyMany ? 128 : 1;
  for (let first = 0; first < vectors.length; first += size) {
    const images = imagesOf(subject, vectors.slice(first, first + size), adjoint);
    images.forEach((image, j) => visit(image, first + j));
    (adjoint ? subject.space : subject.range).release(...images);
  }
}

function certifyTriplets(
  subject: Subject,
  ordered: readonly RitzPair[],
  rights: readonly Vector[],
): FullPair[] {
  const { space, range, usesQuotients } = subject;
  // A missing u is A·v over its length. That product is not repeated unless u has to change.
  const formed = imagesOf(
    subject,
    rights.filter((_, j) => !ordered.at(j)?.left),
    false,
  );
  const lefts = rights.map((_, j) => ordered.at(j)?.left ?? (formed.shift() as Vector));
  const values = lefts.map((left, j) => (ordered.at(j)?.left ? NaN : range.norm(left)));
  // Beside a dense matrix, copies of those products take little memory.
  const kept = lefts.map((left, j) =>
    subject.applyMany && values[j] >= 0 ? range.from(left) : undefined,
  );
  const changed = orthonormalize(range, lefts);
  const residuals = rights.map(() => 0);
  const measure = (Av: Vector, j: number): void => {
    const signed =
      ordered.at(j)?.left && !usesQuotients ? ordered[j].value : range.dot(lefts[j], Av);
    if (signed < 0) range.scale(lefts[j], -1, lefts[j]);
    values[j] = Math.abs(signed);
    residuals[j] = range.axpyNorm(Av, -values[j], lefts[j]); // ‖A·v − σ·u‖
  };
  const open = rights
    .map((_, j) => j)
    .filter((j) => !kept[j] && (changed[j] || ordered.at(j)?.left));
  forImages(
    subject,
    open.map((j) => rights[j]),
    false,
    (Av, at) => measure(Av, open[at]),
  );
  kept.forEach((Av, j) => {
    if (Av && changed[j]) measure(Av, j);
    if (Av) range.release(Av);
  });
  forImages(subject, lefts, true, (Au, j) => {
    residuals[j] = Math.hypot(residuals[j], space.axpyNorm(Au, -values[j], rights[j])); // ‖Aᴴu − σ·v‖
  });
  return rights.map((right, j) => ({
    value: values[j],
    right,
    left: lefts[j],
    residual: residuals[j],
  }));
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
