import type { LanczosRecurrence } from "@krylov/processes/kit";
import { NULL_LEVEL } from "./singular.js";

/** [c s; s −c], which takes some pair to (r, 0). */
interface Reflection {
  c: number;
  s: number;
  r: number;
}

function reflect(out: Reflection, a: number, b: number): void {
  out.r = length(a, b);
  out.c = a / out.r;
  out.s = b / out.r;
}

/**
 * The reflections that make the Lanczos matrix triangular: Paige and Saunders (1973), §5 and §6.
 * After step k the factor's new row is (ε, δ, γ), and γ̄ is γ before the newest reflection.
 */
export class Rotations {
  c = -1;
  s = 0;
  epsilon = 0;
  delta = 0;
  gammaBar = 0;
  gamma = 0;
  epsilonNext = 0;
  /** The norm of the MINRES residual, in the M⁻¹-norm. */
  phi: number;
  /** The length of the MINRES step. */
  tau = 0;
  /** ‖A·r‖/(‖A‖·‖r‖) for the MINRES residual of the step before. */
  gradient = 1;
  /**
   * Two more reflections, from the right, act on the columns k − 2 and k, and then on k − 1 and k. They
   * make the factor lower triangular again, as in MINRES-QLP.
   */
  readonly first: Reflection = { c: 1, s: 0, r: 1 };
  readonly second: Reflection = { c: 1, s: 0, r: 1 };
  /** The entry below the diagonal in that factor's last row. */
  theta = 0;
  /** Its last diagonal entry, which follows the smallest singular value. */
  corner = 1;
  /** Whether the Krylov space holds a null vector, so that the system is inconsistent. */
  isSingular = false;
  private deltaBar = 0;
  private smallest = Infinity;

  constructor(beta: number) {
    this.phi = beta;
  }

  /** Takes in the step that the process has just made. */
  update({ alpha, next: { beta }, norm }: LanczosRecurrence): void {
    const { c, s, deltaBar } = this;
    this.epsilon = this.epsilonNext;
    this.delta = c * deltaBar + s * alpha;
    this.gammaBar = s * deltaBar - c * alpha;
    this.epsilonNext = s * beta;
    this.deltaBar = -c * beta;
    this.gamma = length(this.gammaBar, beta);
    this.c = this.gammaBar / this.gamma;
    this.s = beta / this.gamma;
    this.tau = this.c * this.phi;
    this.phi *= this.s;
    this.gradient = length(this.gammaBar, this.deltaBar) / norm;

    const { first, second, gamma } = this;
    reflect(first, second.r, this.epsilon);
    reflect(second, this.corner, first.s * this.theta - first.c * this.delta);
    this.theta = -second.s * first.c * gamma;
    this.corner = second.c * first.c * gamma;
    // The gradient cannot tell, because rounding keeps it above √eps. If b itself is a null vector,
    // ‖A‖ is known only later, so earlier corners are judged again.
    this.smallest = Math.min(this.smallest, Math.abs(this.corner));
    this.isSingular = this.smallest <= NULL_LEVEL * norm;
  }
}

/** Faster than Math.hypot. The driver's scaling keeps the entries of T far from overflow. */
export function length(a: number, b: number): number {
  return Math.sqrt(a * a + b * b);
}
