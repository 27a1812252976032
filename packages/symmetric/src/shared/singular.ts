import type { Ending, Vector, VectorSpace } from "@krylov/core";

/** A vector that A shrinks to this share of ‖A‖ is a null vector, as far as doubles can tell. */
export const NULL_LEVEL = 1e-14;

export const INCONSISTENT: Ending = {
  status: "inconsistent",
  message:
    "The matrix is singular to working precision and b is not in its range. Use minresQlp or " +
    "lstsq for the best fit; if the matrix is only badly scaled, use a preconditioner.",
};

/** Makes a test that is given ‖A·p‖/‖p‖ for each direction p, and tells once one was a null vector. */
export function watchForNullVector(level: number = NULL_LEVEL): (gain: number) => boolean {
  let [smallest, largest] = [Infinity, 0];
  return (gain) => {
    smallest = Math.min(smallest, gain);
    largest = Math.max(largest, gain);
    return smallest <= level * largest;
  };
}

/** An iterate with ‖A·r‖ below this share of ‖A‖·‖r‖ may be as near to least squares as rounding allows. */
const SMALL_GRADIENT = 1e-5;

/**
 * A small ‖A·r‖ may mean a singular A or only an ill-conditioned one. By the time that is clear,
 * rounding has inflated x, so this keeps the best iterate on the present plateau of the residual.
 */
export class BestFit {
  private readonly space: VectorSpace;
  private readonly x: Vector;
  private kept?: Vector;
  private residual = Infinity;
  private gradient = Infinity;

  constructor(space: VectorSpace, x: Vector) {
    this.space = space;
    this.x = x;
  }

  /** Considers the present x, which has this ‖r‖ and this ‖A·r‖/(‖A‖·‖r‖). */
  offer(residual: number, gradient: number): void {
    const isBetter = gradient < this.gradient / 2 || residual < 0.99 * this.residual;
    if (!(gradient <= SMALL_GRADIENT && isBetter)) return;
    this.space.copy((this.kept ??= this.space.create()), this.x);
    [this.residual, this.gradient] = [residual, gradient];
  }

  /** Puts the kept iterate back into x, and gives the ending for an inconsistent system. */
  restore(): Ending {
    this.space.copy(this.x, this.kept ?? this.x);
    return INCONSISTENT;
  }
}
