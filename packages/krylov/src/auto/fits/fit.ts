import type { LinearOperator } from "@krylov/core";
import { timesPower } from "@krylov/core/internal";
import type { FitSizes, NormalFactors, LastingSystem, Work } from "@krylov/core/internal";
import { scaledQr } from "@krylov/dense/internal";
import type { ScaledQr } from "@krylov/dense/internal";
import { BLOCKED, denseNormal, SparseNormal } from "./normal-matrix.js";
import type { NormalMatrix } from "./normal-matrix.js";

/** A preconditioner for a fit, with what the test and the result may learn from it. */
export interface Inverse {
  readonly M: LinearOperator;
  readonly normal?: NormalFactors;
  readonly rank?: number;
  readonly caveat?: string;
}

export const NOT_SHORTEST =
  "The dependent columns of A differ so much in length that x is the shortest solution only with every column scaled to length 1.";

/** A fit with known entries at one value of damp. The work that other values share stays with the system. */
export class Fit {
  readonly system: LastingSystem;
  readonly sizes: FitSizes;
  /** In the driver's units. */
  readonly damp: number;
  readonly isDense: boolean;
  /** The nanoseconds that a product with A and one with Aᴴ take, with the vector work of a step. */
  readonly stepTime: number;
  readonly qrTime: number;
  readonly qrBytes: number;

  constructor(system: LastingSystem, sizes: FitSizes, damp: number) {
    const { matrix } = sizes;
    const { width } = system.A.domain;
    const [m, n] = [width * matrix.rows, width * matrix.cols];
    const least = Math.min(m, n);
    this.system = system;
    this.sizes = sizes;
    this.damp = timesPower(damp, -system.exponent);
    this.isDense = !("rowPointers" in matrix);
    this.stepTime = (this.isDense ? 0.8 : 2) * matrix.values.length + 2 * (m + n);
    this.qrTime = m * n * (3 + 1.5 * BLOCKED * least) + (m < n ? 16 : 4) * BLOCKED * n * least ** 2;
    this.qrBytes = 8 * n * (Math.min(m, 5 * n + 2048) + 7 * least);
  }

  /** AᴴA, or AAᴴ. */
  normalMatrix(ofRows: boolean): NormalMatrix {
    const { arena, exponent } = this.system;
    const { matrix, unit } = this.sizes;
    return this.system.remember(ofRows ? "AAᴴ" : "AᴴA", () =>
      "rowPointers" in matrix
        ? new SparseNormal(arena, matrix, exponent, ofRows)
        : denseNormal(arena, matrix, unit, ofRows),
    );
  }

  *qr(): Work<ScaledQr> {
    const { system, sizes } = this;
    const { length, width } = system.A.domain;
    const kept = system.remember<{ qr?: ScaledQr }>("QR", () => ({}));
    const lengths = new Float64Array(length).map(
      (_, k) => sizes.lengths[k >> (width - 1)] / sizes.unit,
    );
    return (kept.qr ??= yield* scaledQr(system.arena, sizes.matrix, lengths));
  }
}
