import type { Vector } from "@krylov/core";
import { DenseMatrix } from "@krylov/dense";
import { bidiagonalSvd } from "@krylov/dense/internal";
import type { GolubKahanStart } from "@krylov/processes/internal";
import { StoredSteps } from "../shared/stored-steps.js";
import { Expansion } from "./expansion.js";

/** A problem projected on a reorthogonalized bidiagonalization, with its truncated SVD solutions. */
export class Projection {
  readonly steps: StoredSteps;
  /** The expansion of b as of the last {@link Projection.evaluate}. */
  expansion!: Expansion;
  private readonly problem: GolubKahanStart;
  /** b₂, the part of b outside U. There is none before a restart. */
  private outside?: Vector;
  /** Uᴴb and the last row of the left singular vectors of B, each in the basis of those vectors. */
  private rotated!: DenseMatrix;

  /** b is not changed. */
  constructor(problem: GolubKahanStart, reorthogonalization: "full" | "partial" = "full") {
    this.problem = problem;
    this.steps = new StoredSteps(problem, { reorthogonalization });
    this.evaluate();
  }

  /** Whether a step or a restart can be taken. */
  get canGrow(): boolean {
    return this.steps.alpha > 0 && !this.steps.failure;
  }

  /** A restart with the shift 0. It drops a step, and turns the bases towards the largest singular vectors. */
  restart(): void {
    this.steps.process.shift(0);
    this.steps.resume();
    this.outside ??= this.problem.range.create();
  }

  /** Expands b in the singular vectors of the present B, in O(k²) operations. */
  evaluate(): Expansion {
    const { range, b, bNorm } = this.problem;
    const { steps, outside } = this;
    const { width } = range;
    const count = steps.size + 1;
    const c = new Float64Array(width * count).fill(bNorm, 0, 1);
    let rest = 0;
    if (outside) {
      range.copy(outside, b);
      // c = Uᴴb, outside = b − U·c
      rest = range.accumulate(outside, -1, steps.left, range.project(steps.left, b, c));
    }
    const rows = DenseMatrix.zeros(width + 1, count);
    c.forEach((entry, k) => rows.set(k % width, Math.floor(k / width), entry));
    rows.set(width, count - 1, 1);
    const { values, u } =
      count > 1
        ? bidiagonalSvd(steps.diagonal, steps.subdiagonal, { lower: true, u: rows })
        : { values: new Float64Array(0), u: rows };
    this.rotated = u;
    const g = c.map((_, k) => u.get(k % width, Math.floor(k / width)));
    return (this.expansion = new Expansion(values, g, width, rest, range.dimension));
  }

  /** out = the vector with these coordinates in the right singular vectors of this or an earlier B. */
  solution(weights: Float64Array, out: Vector): void {
    const { space } = this.problem;
    const { steps } = this;
    space.zero(out);
    const k = weights.length / space.width;
    if (k === 0) return;
    const [diagonal, subdiagonal] = [steps.diagonal.slice(0, k), steps.subdiagonal.slice(0, k)];
    const { v } = bidiagonalSvd(diagonal, subdiagonal, { lower: true, v: "all" });
    const y = weights.map((_, at) => {
      const [row, part] = [Math.floor(at / space.width), at % space.width];
      let sum = 0;
      for (let i = 0; i < k; i++) sum += v.get(row, i) * weights[space.width * i + part];
      return sum;
    });
    space.accumulate(out, 1, steps.right.slice(0, k), y); // out ← out + V·y
  }

  /**
   * ‖Aᴴrᵥ‖, which after a restart takes a product. Equation (2.20) of the paper has a sum of squares
   * in place of |t|², and lacks the term in b₂.
   */
  normalResidualNorm(nu: number): number {
    const { space, A } = this.problem;
    const { expansion, rotated, steps, outside } = this;
    const t = { re: 0, im: 0 };
    let within = 0;
    for (let i = nu; i <= steps.size; i++) {
      const weight = steps.alpha * rotated.get(space.width, i);
      t.re += weight * rotated.get(0, i);
      if (space.width === 2) t.im += weight * rotated.get(1, i);
      within = Math.hypot(within, expansion.size(i) * (expansion.values[i] ?? 0));
    }
    if (!outside) return Math.hypot(within, t.re, t.im);
    const beyond = space.create();
    A.adjoint.apply(outside, beyond);
    const norm = space.axpyNorm(beyond, t, steps.v); // ‖Aᴴ·outside + t·v‖
    space.release(beyond);
    return Math.hypot(within, norm);
  }
}
