import type { Ending, MethodContext, Vector } from "@krylov/core";
import { INCONSISTENT } from "./singular.js";

const EPS = Number.EPSILON;

/** Watches the signs that CG relies on. A and M may each be positive or negative definite. */
export class CurvatureWatch {
  private readonly context: MethodContext;
  private rho = 0;
  private sign = 0;
  /** pᴴMp/ρ */
  private growth = 0;
  /** The extremes of the estimates of M⁻¹A's eigenvalues. */
  private smallest = Infinity;
  private largest = 0;

  constructor(context: MethodContext) {
    this.context = context;
  }

  /**
   * Why a step along p must not be taken, if that is so.
   *
   * @param rho rᴴM⁻¹r
   * @param curvature pᴴAp
   * @param beta The share of the last direction in p.
   */
  check(rho: number, curvature: number, beta: number, p: Vector, Ap: Vector): Ending | undefined {
    if (!Number.isFinite(rho + curvature)) return { status: "non-finite" };
    this.rho ||= Math.sign(rho);
    if (!(this.rho * rho > 0)) return { status: "indefinite-preconditioner" };
    this.sign ||= Math.sign(curvature);
    const pivot = Math.abs(curvature / rho);
    this.growth = 1 + beta * this.growth;
    this.smallest = Math.min(this.smallest, pivot / this.growth);
    this.largest = Math.max(this.largest, pivot);
    const keepsSign = this.sign * curvature > 0;
    if (keepsSign && this.smallest > 4 * EPS * this.largest) return undefined;

    // The curvature also vanishes in an indefinite matrix, but only in a singular one does A·p. If
    // the last step already went along a null vector, x is that vector.
    const { space, matrixNorm, x, b: r, bNorm } = this.context;
    const size = space.norm(p);
    const isNull =
      Math.abs(curvature) <= 100 * EPS * matrixNorm * size * size &&
      space.norm(Ap) <= 1e-5 * matrixNorm * size;
    if (isNull || bNorm + space.norm(r) <= 1e-13 * matrixNorm * space.norm(x)) return INCONSISTENT;
    this.smallest = Infinity;
    return keepsSign ? undefined : { status: "indefinite-matrix" };
  }
}
