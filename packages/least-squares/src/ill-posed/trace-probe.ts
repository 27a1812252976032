import { DenseMatrix } from "@krylov/dense";
import { bidiagonalSvd } from "@krylov/dense/internal";
import { ROUNDING, startGolubKahan } from "@krylov/processes/kit";
import type { BidiagonalSteps, GolubKahanStart } from "@krylov/processes/kit";

/** A rule for sums over the singular values of A: Σ φ(σ) ≈ Σ weights[i]·φ(nodes[i]). */
export interface Quadrature {
  readonly nodes: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

/**
 * Estimates traces of functions of AAᴴ. For a vector w of random signs, wᴴφ(AAᴴ)w has the trace as its
 * mean, and the bidiagonalization that starts from w gives a Gauss-Radau rule for it (Golub and von
 * Matt, 1997). Such a rule does not need an orthogonal basis, so none is stored.
 */
export class TraceProbe {
  private readonly process: BidiagonalSteps;
  private readonly rows: number;
  private readonly diagonal: number[] = [];
  private readonly subdiagonal: number[] = [];

  constructor({ A, space, range }: GolubKahanStart) {
    const w = range.create();
    range.randomize(w, 1);
    const signs = range.toArray(w).map((entry) => (entry < 0 ? -1 : 1));
    range.release(w);
    const b = range.from(signs);
    this.rows = range.dimension;
    this.process = startGolubKahan({ A, space, range, b, bNorm: range.norm(b) });
  }

  advance(): void {
    const { process, diagonal, subdiagonal } = this;
    if (!(process.alpha > ROUNDING * (diagonal[0] ?? 0)) || process.failure) return;
    const { alpha } = process;
    process.advance();
    if (process.failure) return;
    diagonal.push(alpha);
    subdiagonal.push(process.beta);
  }

  /** The last node is 0, and stands for every singular value that the steps have not reached. */
  quadrature(): Quadrature {
    const { diagonal, subdiagonal, rows } = this;
    if (diagonal.length === 0) return { nodes: [0], weights: [rows] };
    const first = DenseMatrix.zeros(1, diagonal.length + 1);
    first.set(0, 0, 1);
    const { values, u } = bidiagonalSvd(diagonal, subdiagonal, { lower: true, u: first });
    const nodes = [...values, 0];
    return { nodes, weights: nodes.map((_, i) => rows * u.get(0, i) ** 2) };
  }
}
