import type { Ending, Vector } from "@krylov/core";
import { golubKahanSides, StoredProcess } from "@krylov/processes/internal";
import type { BidiagonalSteps, GolubKahanStart, ProcessSettings } from "@krylov/processes/internal";

/** A lower bidiagonalization that keeps its bases, taken a whole step at a time. */
export class StoredSteps implements BidiagonalSteps {
  readonly process: StoredProcess;
  readonly vScale = 1;
  alpha: number;
  beta: number;

  /** b is copied. */
  constructor({ A, space, range, b }: Omit<GolubKahanStart, "bNorm">, settings: ProcessSettings) {
    this.process = new StoredProcess(golubKahanSides(A, space, range, "lower"), b, settings);
    this.beta = this.process.startNorm;
    this.alpha = this.beta > 0 ? this.process.advance() : 0;
  }

  /** k: the columns of B. */
  get size(): number {
    return Math.floor(this.process.order / 2);
  }

  /** u₁ … uₖ₊₁ */
  get left(): Vector[] {
    return this.process.bases[0];
  }

  /** v₁ … vₖ */
  get right(): Vector[] {
    return this.process.bases[1].slice(0, this.size);
  }

  /** α₁ … αₖ */
  get diagonal(): number[] {
    return this.process.coupling.filter((_, i) => i % 2 === 0 && i < 2 * this.size);
  }

  /** β₂ … βₖ₊₁ */
  get subdiagonal(): number[] {
    return this.process.coupling.filter((_, i) => i % 2 === 1);
  }

  get v(): Vector {
    const basis = this.process.bases[1];
    return basis[basis.length - 1];
  }

  get plainAlpha(): number {
    return this.alpha;
  }

  get failure(): Ending | undefined {
    return Number.isFinite(this.alpha + this.beta) ? undefined : { status: "non-finite" };
  }

  advance(): void {
    this.beta = this.process.advance();
    this.alpha = this.beta > 0 && this.beta < Infinity ? this.process.advance() : 0;
  }

  /** Takes up the last coefficients again after the process has been restarted. */
  resume(): void {
    this.alpha = this.process.leaving;
    this.beta = this.process.coupling.at(-2) ?? this.process.startNorm;
  }
}
