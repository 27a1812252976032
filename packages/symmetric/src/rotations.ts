import type { LanczosRecurrence } from "@krylov/processes/internal";
import { NULL_LEVEL } from "./singular.js";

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
  /** Whether that residual, or an earlier one, has been a null vector: the system is inconsistent. */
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

    // ‖A‖ is known only later if b itself is a null vector, so old sizes are judged again.
    const size = length(this.gammaBar, this.deltaBar);
    this.smallest = Math.min(this.smallest, size);
    this.gradient = size / norm;
    this.isSingular = this.smallest <= NULL_LEVEL * norm;
  }
}

/** Faster than Math.hypot. The driver's scaling keeps the entries of T far from overflow. */
export function length(a: number, b: number): number {
  return Math.sqrt(a * a + b * b);
}
