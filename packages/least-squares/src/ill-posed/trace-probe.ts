import type { Ending } from "@krylov/core";
import type { GolubKahanStart } from "@krylov/processes/kit";
import { Projection } from "./projection.js";

/** A rule for sums over the singular values of A: Σ φ(σ) ≈ Σ weights[i]·φ(nodes[i]), if φ(0) = 0. */
export interface Quadrature {
  readonly nodes: Float64Array;
  readonly weights: Float64Array;
}

/**
 * Estimates traces of functions of AAᴴ. For a vector w of random signs, wᴴφ(AAᴴ)w has the trace as its
 * mean, and the bidiagonalization that starts from w gives a Gauss-Radau rule for it (Golub and von
 * Matt, 1997). Its bases are kept orthogonal like those of the fit: a probe that lagged behind the fit
 * would count too few parameters.
 */
export class TraceProbe {
  private readonly projection: Projection;

  constructor({ A, space, range }: GolubKahanStart) {
    const w = range.create();
    range.randomize(w, 1);
    const size = 1 / Math.sqrt(range.width);
    const b = range.from(range.toArray(w).map((entry) => (entry < 0 ? -size : size)));
    this.projection = new Projection({ A, space, range, b, bNorm: range.norm(b) }, "partial");
    range.release(w);
  }

  /** Takes a step if it can, and tells why the step failed if it did. */
  advance(): Ending | undefined {
    if (this.projection.canGrow) this.projection.steps.advance();
    return this.projection.steps.failure;
  }

  quadrature(): Quadrature {
    const expansion = this.projection.evaluate();
    const nodes = expansion.values;
    return { nodes, weights: nodes.map((_, i) => expansion.size(i) ** 2) };
  }
}
