import { givens } from "@krylov/processes/kit";
import type { Rotation } from "@krylov/processes/kit";
import { NULL_LEVEL } from "./singular.js";

/**
 * Makes the triangular factor of MINRES lower triangular again, by reflections [c s; s −c] from the
 * right, as in MINRES-QLP. Its diagonal then shows whether the Lanczos matrix is singular.
 */
export class QlpFactor {
  /** In step k these act on the columns k − 2 and k, and then on k − 1 and k. */
  first: Rotation = { c: 1, s: 0, r: 1 };
  second: Rotation = { c: 1, s: 0, r: 1 };
  /** The entry below the diagonal in the last row. */
  theta = 0;
  /** The last diagonal entry, which follows the smallest singular value. */
  corner = 1;
  /** Whether the Krylov space holds a null vector, so that the system is inconsistent. */
  isSingular = false;
  private smallest = Infinity;

  /** Takes in the column (ε, δ, γ), for a matrix of this norm. */
  update(epsilon: number, delta: number, gamma: number, norm: number): void {
    const first = (this.first = givens(this.second.r, epsilon));
    const second = (this.second = givens(this.corner, first.s * this.theta - first.c * delta));
    this.theta = -second.s * first.c * gamma;
    this.corner = second.c * first.c * gamma;
    // ‖A·r‖ cannot tell, because rounding keeps it above √eps. If b itself is a null vector, ‖A‖ is
    // known only later, so earlier corners are judged again.
    this.smallest = Math.min(this.smallest, Math.abs(this.corner));
    this.isSingular = this.smallest <= NULL_LEVEL * norm;
  }
}
