import type { Arena, LinearOperator, SpaceOperator, Vector, VectorSpace } from "@krylov/core";
import { alone, DEFAULT_SEED } from "@krylov/core/internal";
import type { FitSizes } from "@krylov/core/internal";
import { splitRange } from "@krylov/kernels";
import { vectorKernels } from "@krylov/kernels/vector";

/** A Hermitian operator that works on the kernels' vectors. */
export function hermitianOperator(
  space: VectorSpace,
  apply: (x: Vector, y: Vector) => void,
): LinearOperator {
  const { dimension, field, share, communicator } = space;
  return {
    rows: dimension,
    cols: dimension,
    field,
    hermitian: true,
    distribution: communicator === alone ? undefined : { communicator, rows: share, cols: share },
    apply,
    attach: () => ({ apply }),
  };
}

/** The median of the numbers that all processes hold together, or 0 if there are none. */
function median(space: VectorSpace, values: Float64Array): number {
  let rest = values.sort();
  let place = Math.floor(space.total(rest.length) / 2);
  for (;;) {
    const pivot = space.communicator.max(rest[rest.length >> 1] ?? 0);
    const [below, above] = [rest.filter((v) => v < pivot), rest.filter((v) => v > pivot)];
    const [fewer, more] = [space.total(below.length), space.total(above.length)];
    const upTo = space.total(rest.length) - more;
    if (place < fewer) rest = below;
    else if (place < upTo || more === 0) return pivot;
    else [rest, place] = [above, place - upTo];
  }
}

/** F·(BᴴB + λ²I)·F, where B is A or Aᴴ, and the diagonal F divides by the lengths of its columns. */
export class ScaledNormal {
  readonly space: VectorSpace;
  /** One for each double of a vector. An empty column has the length and the factor 0. */
  readonly lengths: Float64Array;
  readonly factors: Vector;
  private readonly B: SpaceOperator;
  readonly damp: number;
  private readonly between: Vector;
  private image?: Vector;

  /** @param lengths Those of the columns of B, without the damping. */
  constructor(arena: Arena, B: SpaceOperator, lengths: Float64Array, damp: number) {
    const space = (this.space = B.domain.within(arena));
    this.B = B;
    this.damp = damp;
    this.lengths = new Float64Array(space.length).map((_, k) =>
      Math.sqrt(lengths[k >> (space.width - 1)] ** 2 + damp ** 2),
    );
    this.factors = space.from(this.lengths.map((length) => length && 1 / length));
    this.between = space.create();
  }

  /** The ratio of the longest column to the shortest that is not empty. */
  get spread(): number {
    const longest = this.space.communicator.max(this.lengths.reduce((a, b) => Math.max(a, b), 0));
    return this.space.largest(this.factors) * longest;
  }

  /** A random vector with zeros at the empty columns. */
  random(): Vector {
    const z = this.space.create();
    this.space.randomize(z, DEFAULT_SEED);
    for (let k = 0; k < z.length; k++) if (this.factors[k] === 0) z[k] = 0;
    return z;
  }

  /** y = F·x, or the product with another diagonal. */
  scale(y: Vector, x: Vector, diagonal: Vector = this.factors): void {
    this.space.arena.kernels(vectorKernels).multiplyDot(splitRange(y.length), 0, y, diagonal, x);
  }

  /** Writes the product with z to `out`, and returns ‖B·F·z‖. */
  apply(z: Vector, out: Vector): number {
    const { B, between } = this;
    this.image ??= B.range.within(this.space.arena).create();
    this.scale(between, z);
    const norm = B.applyAhead(between, this.image, 1, 0);
    B.adjoint.applyAdd(this.image, out, 1, this.damp ** 2, between);
    this.scale(out, out);
    return norm;
  }

  /** Whether the vector of the last product owes its short image to heavy rows alone. */
  isHiddenBy(sizes: FitSizes): boolean {
    return this.image !== undefined && sizes.hidesImage(this.between, this.image);
  }

  /**
   * For each column that has a part in the null vector z, the median length of those columns over its
   * own, and 0 for the others. Only scales and shifts that treat them alike keep the shortest solution.
   *
   * @param noise The share of the largest entry of z below which an entry is error.
   */
  evening(z: Vector, noise: number): Float64Array {
    const least = noise * this.space.largest(z);
    const last = this.space.width - 1;
    const isTied = (k: number): boolean =>
      Math.max(Math.abs(z[k & ~last]), Math.abs(z[k | last])) > least;
    const tied = this.lengths.filter((_, k) => isTied(k));
    const usual = median(this.space, tied);
    return this.factors.map((f, k) => (isTied(k) ? f * usual : 0));
  }
}
