import type { Arena } from "@krylov/kernels";
import type { Complex } from "../complex.js";
import { SpaceOperator } from "./space-operator.js";
import type { Vector, VectorSpace } from "./vector-space.js";
import { WeightedSpace } from "./weighted-space.js";

/** A positive definite M, given by its product or by that of its inverse. */
export type Metric =
  | { readonly forward: Pick<SpaceOperator, "apply"> }
  | { readonly inverse: Pick<SpaceOperator, "apply"> };

/** A space with the inner product vᴴMw. Its vectors are pairs [v; M·v], so that takes no product. */
export class MetricSpace extends WeightedSpace {
  readonly plain: VectorSpace;
  readonly metric: Metric;

  constructor(plain: VectorSpace, metric: Metric) {
    const share = { offset: 2 * plain.share.offset, count: 2 * plain.share.count };
    super(plain.arena, plain.dimension, plain.field, share, plain.communicator);
    this.plain = plain;
    this.metric = metric;
  }

  vector(pair: Vector): Vector {
    return pair.subarray(0, this.plain.length);
  }

  image(pair: Vector): Vector {
    return pair.subarray(this.plain.length);
  }

  /** The half of a pair from which the metric can compute the other. */
  source(pair: Vector): Vector {
    return "forward" in this.metric ? this.vector(pair) : this.image(pair);
  }

  /** Computes the other half of a pair from its `source`. */
  complete(pair: Vector): void {
    const { metric } = this;
    if ("forward" in metric) metric.forward.apply(this.vector(pair), this.image(pair));
    else metric.inverse.apply(this.image(pair), this.vector(pair));
  }

  override within(arena: Arena): VectorSpace {
    return new MetricSpace(this.plain.within(arena), this.metric);
  }

  override randomize(x: Vector, seed: number): void {
    this.plain.randomize(this.source(x), seed);
    this.complete(x);
  }

  override dot(x: Vector, y: Vector): number {
    return this.plain.dot(this.vector(x), this.image(y));
  }

  override inner(x: Vector, y: Vector): Complex {
    return this.plain.inner(this.vector(x), this.image(y));
  }

  override project(basis: readonly Vector[], w: Vector, h?: Float64Array): Float64Array {
    return this.plain.project(
      basis.map((v) => this.vector(v)),
      this.image(w),
      h,
    );
  }

  override accumulate(...args: Parameters<VectorSpace["accumulate"]>): number {
    super.accumulate(...args);
    return this.norm(args[0]);
  }
}

type Update = (x: Vector, y: Vector, alpha: number, beta: number, z?: Vector, w?: Vector) => number;

/** An operator that is given by its fused update alone. */
export class UpdateOperator extends SpaceOperator {
  /** The adjoint. It is the operator itself unless another is set. */
  other: SpaceOperator = this;
  private readonly update: Update;

  constructor(domain: VectorSpace, range: VectorSpace, update: Update) {
    const product = { apply: (x: Vector, y: Vector) => void update(x, y, 1, 0) };
    super({ domain, range, product, adjoint: () => product });
    this.update = update;
  }

  override get adjoint(): SpaceOperator {
    return this.other;
  }

  override applyAdd(...args: Parameters<Update>): number {
    return this.update(...args);
  }
}

/** The v of a pair [v; M·v]. In an ordinary space it is the vector itself. */
export function plainPart(space: VectorSpace, v: Vector): Vector {
  return space instanceof MetricSpace ? space.vector(v) : v;
}

/** A new vector from ordinary entries w. In a {@link MetricSpace} they are the `source` of the pair. */
export function fromPlain(space: VectorSpace, w: ArrayLike<number>): Vector {
  if (!(space instanceof MetricSpace)) return space.from(w);
  const pair = space.create();
  space.source(pair).set(w);
  space.complete(pair);
  return pair;
}
