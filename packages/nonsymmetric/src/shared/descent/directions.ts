import type { Scalar, MethodContext, Vector, VectorSpace } from "@krylov/core";
import { projectOut, VectorPool } from "@krylov/processes/kit";
import type { UnitVector } from "@krylov/processes/kit";
import { eliminateDirections } from "../eliminate-directions.js";
import { RightPreconditioned } from "../preconditioning.js";
import { quotient } from "../row-operation.js";

/** A direction p with its image `vector` = A·p, whose norm is `norm`. */
export interface Pair extends UnitVector {
  readonly p: Vector;
}

/** An image that keeps less than this share of its norm lay in the span of the stored ones. */
export const CANCELLED = 1e-14;

/** Search directions with orthogonal images. Each new one starts from the residual. */
export class Directions {
  readonly pairs: Pair[] = [];
  protected readonly space: VectorSpace;
  protected readonly pool: VectorPool;
  /** The most pairs that a new one is made orthogonal to. */
  protected readonly window: number;
  /** The last image in terms of the orthonormal ones, its own included. */
  protected coefficients: Scalar[] = [];
  private readonly operator: RightPreconditioned;

  constructor(context: MethodContext, window: number) {
    this.space = context.space;
    this.pool = new VectorPool(context.space);
    this.operator = new RightPreconditioned(context);
    this.window = window;
  }

  /**
   * Takes one product and stores the next pair, unless its image cancels. If `isClosing`, the oldest
   * pair is about to go, and the new direction takes the place of its direction.
   */
  extend(r: Vector, isClosing: boolean): Pair | undefined {
    const { space, pool, pairs } = this;
    const q = pool.take();
    const { z, size } = this.propose(r, q);
    const { coefficients, norm } = projectOut(space, pairs, q, size); // q ← q − Σ cⱼ·qⱼ
    if (norm <= CANCELLED * size && size < Infinity) return undefined;

    if (this.window === 0) {
      // Nothing is stored, so the direction needs no copy, and q is free again after this step.
      pool.give(q);
      return { p: z.vector, vector: q, norm };
    }

    const directions = pairs.map(({ p }) => p);
    const c = coefficients.map((h, j) => quotient(h, pairs[j].norm));
    const oldest = isClosing ? pairs.shift() : undefined;
    if (oldest) pool.give(oldest.vector);
    const p = oldest?.p ?? pool.take();
    eliminateDirections(space, p, z, directions, c); // p = z − Σ cⱼ·pⱼ
    this.coefficients = [...coefficients, norm];
    const pair = { p, vector: q, norm };
    pairs.push(pair);
    return pair;
  }

  /** Whether the window has no room for another pair. */
  get isFull(): boolean {
    return this.pairs.length >= this.window;
  }

  /** Drops all but the newest `kept` pairs. */
  restart(kept: number): void {
    for (const { p, vector } of this.pairs.splice(0, this.pairs.length - kept)) {
      this.pool.give(p);
      this.pool.give(vector);
    }
  }

  /** Chooses the direction z to start from, and writes its image, whose norm is `size`, to q. */
  protected propose(r: Vector, q: Vector): { z: UnitVector; size: number } {
    return this.multiply({ vector: r, norm: 1 }, q);
  }

  protected multiply({ vector, norm }: UnitVector, q: Vector): { z: UnitVector; size: number } {
    // q = A·M⁻¹v for the unit vector v, and ‖q‖
    const size = this.space.norm(q, this.operator.applyAdd(vector, q, 1 / norm, 0, undefined, q));
    return { z: { vector: this.operator.direction(vector), norm }, size };
  }
}
