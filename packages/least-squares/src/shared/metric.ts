// Preconditioning for methods that store a basis. With M = LLᴴ they should run on A·L⁻ᴴ, but only M⁻¹
// is at hand. Running them on A in the inner product of M gives the same iterates.
import { SpaceOperator, VectorSpace } from "@krylov/core";
import type {
  Arena,
  Complex,
  Ending,
  Iteration,
  MethodContext,
  Scalar,
  Vector,
} from "@krylov/core";

/** Pairs [v; M·v], whose inner product is vᴴMw. */
class MetricSpace extends VectorSpace {
  readonly plain: VectorSpace;
  readonly inverse: SpaceOperator;

  constructor(plain: VectorSpace, inverse: SpaceOperator) {
    const share = { offset: 2 * plain.share.offset, count: 2 * plain.share.count };
    super(plain.arena, plain.dimension, plain.field, share, plain.communicator);
    this.plain = plain;
    this.inverse = inverse;
  }

  vector(pair: Vector): Vector {
    return pair.subarray(0, this.plain.length);
  }

  image(pair: Vector): Vector {
    return pair.subarray(this.plain.length);
  }

  override within(arena: Arena): VectorSpace {
    return new MetricSpace(this.plain.within(arena), this.inverse);
  }

  override randomize(x: Vector, seed: number): void {
    this.plain.randomize(this.image(x), seed);
    this.inverse.apply(this.image(x), this.vector(x));
  }

  override dot(x: Vector, y: Vector): number {
    return this.plain.dot(this.vector(x), this.image(y));
  }

  override inner(x: Vector, y: Vector): Complex {
    return this.plain.inner(this.vector(x), this.image(y));
  }

  /** After total cancellation the square is rounding, of either sign. */
  override norm(x: Vector, squares: number = this.dot(x, x)): number {
    return Math.sqrt(Math.max(squares, 0));
  }

  override combineDot(out: Vector, a: Scalar, x: Vector, b: Scalar, y: Vector, w: Vector): number {
    this.combine(out, a, x, b, y);
    return this.dot(out, w);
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
class UpdateOperator extends SpaceOperator {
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

const INDEFINITE: Ending = {
  status: "indefinite-preconditioner",
  message: "The preconditioner is not positive definite. Use one that is, or none.",
};

function* preconditioned(
  context: MethodContext,
  M: SpaceOperator,
  iterate: (context: MethodContext) => Iteration,
): Iteration {
  const { A, range, space: plain } = context;
  const space = new MetricSpace(plain, M);
  /** The 2-norm of the newest M·v over its norm in M⁻¹, in which the method measures Aᴴr. */
  let exchange = 1;
  const forward = new UpdateOperator(space, range, (x, ...rest) =>
    A.applyAdd(space.vector(x), ...rest),
  );
  const backward = new UpdateOperator(range, space, (u, y, alpha, beta, z, w) => {
    const image = space.image(y);
    // An operator tells that it adds to its own output by the identity of the view.
    const norm = A.adjoint.applyNorm(u, image, alpha, beta, z === y ? image : z && space.image(z));
    // v comes afresh from M·v. Two recurrences side by side would drift apart.
    const squares = M.applyDot(image, space.vector(y));
    if (norm > 0 && exchange > 0) exchange = squares <= 0 ? -1 : norm / Math.sqrt(squares);
    return w === y ? squares : w ? space.dot(y, w) : 0;
  });
  [forward.other, backward.other] = [backward, forward];

  const x = space.create();
  const formed = space.create();
  const steps = iterate({ ...context, space, A: forward, M: undefined, x, matrixNorm: 0 });
  try {
    for (;;) {
      const next = steps.next();
      if (next.done || exchange < 0) {
        plain.copy(context.x, space.vector(x));
        return next.done && !(exchange < 0) ? next.value : INDEFINITE;
      }
      const step = next.value;
      yield {
        ...step,
        normalResidualNorm: step.normalResidualNorm && exchange * step.normalResidualNorm,
        solution(out) {
          step.solution?.(formed);
          plain.copy(out, space.vector(step.solution ? formed : x));
        },
      };
    }
  } finally {
    steps.return(undefined);
  }
}

/** Runs a method that knows nothing of preconditioners with the context's, if it has one. */
export function inMetric(
  context: MethodContext,
  iterate: (context: MethodContext) => Iteration,
): Iteration {
  return context.M ? preconditioned(context, context.M, iterate) : iterate(context);
}

/** The part of a vector of such a method that lies in the caller's space. */
export function plainPart(space: VectorSpace, v: Vector): Vector {
  return space instanceof MetricSpace ? space.vector(v) : v;
}

/** A vector for such a method from an ordinary one, w. With a preconditioner it stands for M⁻¹w. */
export function fromPlain(space: VectorSpace, w: ArrayLike<number>): Vector {
  if (!(space instanceof MetricSpace)) return space.from(w);
  const pair = space.create();
  space.image(pair).set(w);
  space.inverse.apply(space.image(pair), space.vector(pair));
  return pair;
}
