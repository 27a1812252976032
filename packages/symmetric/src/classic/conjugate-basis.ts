import { KrylovError } from "@krylov/core";
import type { Vector, VectorSpace } from "@krylov/core";
import { checkVector, gramSchmidt } from "@krylov/core/kit";

/** Directions that are conjugate to each other, with their images. It grows by Gram-Schmidt. */
export class ConjugateBasis {
  readonly directions: Vector[] = [];
  /** A·p/(pᴴAp), so that a vector's inner product with it is the share of p in that vector. */
  private readonly duals: Vector[] = [];
  private readonly space: VectorSpace;

  constructor(space: VectorSpace) {
    this.space = space;
  }

  /** Makes p conjugate to all directions, and returns ‖p‖. The second sweep removes the first one's rounding. */
  conjugate(p: Vector): number {
    const { space, directions, duals } = this;
    return gramSchmidt(space, directions, p, space.norm(p), { duals, repetition: "full" }).norm;
  }

  /** Keeps copies of a direction that is conjugate to the others, and of its image. */
  add(p: Vector, Ap: Vector, curvature: number): void {
    const dual = this.space.create();
    this.space.scale(dual, 1 / curvature, Ap);
    this.directions.push(this.space.from(p));
    this.duals.push(dual);
  }
}

/** Copies a list of vectors into a space, after checking it. */
export function vectorList(
  space: VectorSpace,
  list: readonly ArrayLike<number>[],
  name: string,
): Vector[] {
  space.communicator.agree(() => {
    if (!Array.isArray(list))
      throw new KrylovError("invalid-argument", `${name} must be an array of vectors.`, {
        argument: name,
      });
    Array.from(list).forEach((entries, j) =>
      checkVector(entries, `${name}[${j}]`, space.share.count, space.field),
    );
  });
  return list.map((entries) => space.from(entries));
}
