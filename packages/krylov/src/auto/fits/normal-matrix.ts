// BᴴB, where B is A or Aᴴ, formed once for every value of damp. Costs are in nanoseconds.
import { Arena, KrylovError, VectorSpace } from "@krylov/core";
import type { Columns, CsrData, Vector } from "@krylov/core";
import { scaleByPower, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { DenseNormal } from "@krylov/dense/internal";
import { analyse, factor } from "@krylov/direct/internal";
import type { Analysis } from "@krylov/direct/internal";
import { fitKernels } from "@krylov/kernels/fit";
import { rowsOf } from "@krylov/kernels/portable";
import { adjointCsr } from "@krylov/kernels/sparse";
import { buildRows } from "@krylov/preconditioners/internal";

/** Cholesky's factors. */
export interface Factored {
  /** Some pivot was zero to rounding, and was replaced by 1. */
  readonly isSingular?: boolean;
  /** Solves in place. */
  solve(y: Vector): void;
  release(): void;
}

/** The normal matrix in the driver's units. */
export interface NormalMatrix {
  /** Whether it can be factored in that time and memory. Finding out may take a part of the time. */
  fitsWithin(time: number, bytes: number): Work<boolean>;
  /** The lengths of the columns of B. */
  lengths(): Work<Float64Array>;
  /** Factors F·BᴴB·F + diag(d), given for each double of a vector. It throws `"bad-pivot"` if it must. */
  factor(arena: Arena, F: Float64Array, d: Float64Array): Work<Factored>;
}

/** A multiply-add of a blocked product. */
export const BLOCKED = 0.11;
/** A term of the sparse product, and an entry of its triangle to sort, order and analyse. */
const [TERM, ENTRY] = [2, 150];
/** The bytes of an entry, in all the copies that there are at once. */
const ENTRY_BYTES = 48;

export function denseNormal(arena: Arena, A: Columns, unit: number, ofRows: boolean): NormalMatrix {
  const [m, n] = (ofRows ? [A.cols, A.rows] : [A.rows, A.cols]).map((k) => widthOf(A.field) * k);
  let formed: DenseNormal | undefined;
  function* form(): Work<DenseNormal> {
    return (formed ??= yield* DenseNormal.of(arena, A, unit, ofRows));
  }
  return {
    // eslint-disable-next-line require-yield -- the cost of a dense matrix is known at once
    *fitsWithin(time, bytes) {
      return BLOCKED * n * n * ((formed ? 0 : m / 2) + n / 4) <= time && 16 * n * n <= bytes;
    },
    *lengths() {
      return (yield* form()).lengths;
    },
    *factor(into, F, d) {
      return yield* (yield* form()).factor(into, F, d);
    },
  };
}

/** The terms of BᴴB: the sum of the squared counts of the rows of B. */
function termsOf({ rows, cols, rowPointers, columnIndices }: CsrData, ofRows: boolean): number {
  const counts = new Int32Array(ofRows ? cols : rows);
  if (ofRows) for (let k = 0; k < columnIndices.length; k++) counts[columnIndices[k]]++;
  else for (let i = 0; i < rows; i++) counts[i] = rowPointers[i + 1] - rowPointers[i];
  let terms = 0;
  for (let i = 0; i < counts.length; i++) terms += counts[i] * counts[i];
  return terms;
}

export class SparseNormal implements NormalMatrix {
  private readonly arena: Arena;
  private readonly A: CsrData;
  private readonly exponent: number;
  private readonly ofRows: boolean;
  private readonly terms: number;
  private formed?: CsrData;
  private analysis?: Analysis;
  /** The longest time that has been found too short. */
  private refused = 0;

  constructor(arena: Arena, A: CsrData, exponent: number, ofRows: boolean) {
    this.arena = arena;
    this.A = A;
    this.exponent = exponent;
    this.ofRows = ofRows;
    this.terms = termsOf(A, ofRows);
  }

  *fitsWithin(time: number, bytes: number): Work<boolean> {
    const perWork = 1.5 * BLOCKED * widthOf(this.A.field) ** 2;
    if (!this.analysis) {
      if (TERM * this.terms > time || time <= 4 * this.refused) return false;
      this.formed ??= yield* this.form(Math.min(time / ENTRY, bytes / ENTRY_BYTES));
      const limits = { mostWork: Math.min(time / perWork, (bytes / 8) ** 1.5) };
      this.analysis = this.formed && (yield* analyse(this.formed, "cholesky", limits));
      this.refused = time;
    }
    const { analysis } = this;
    return analysis !== undefined && perWork * analysis.work <= time && analysis.bytes <= bytes;
  }

  // eslint-disable-next-line require-yield -- fitsWithin has formed the matrix
  *lengths(): Work<Float64Array> {
    const N = this.formed as CsrData;
    const width = widthOf(N.field);
    return new Float64Array(N.rows).map((_, i) =>
      Math.sqrt(N.values[width * (N.rowPointers[i + 1] - 1)]),
    );
  }

  *factor(arena: Arena, F: Float64Array, d: Float64Array): Work<Factored> {
    const N = this.formed as CsrData;
    const { rows, cols, field, rowPointers, columnIndices } = N;
    const width = widthOf(field);
    const values = arena.copy(N.values);
    for (let i = 0, k = 0; i < rows; i++) {
      for (const end = rowPointers[i + 1]; k < end; k++) {
        const j = columnIndices[k];
        for (let c = 0; c < width; c++) values[width * k + c] *= F[width * i] * F[width * j];
        if (j === i) values[width * k] += d[width * i];
      }
    }
    const scaled = { rows, cols, field, rowPointers, columnIndices, values };
    const factors = yield* factor(arena, scaled, this.analysis as Analysis);
    const product = factors.attach(arena, false);
    const copy = arena.float64(width * rows);
    arena.release(values);
    return {
      solve(y) {
        copy.set(y);
        product.apply(copy, y);
      },
      isSingular: factors.info.perturbed > 0,
      release: () => factors.release(),
    };
  }

  /** The lower triangle, unless it has too many entries. Each row ends with its diagonal entry. */
  private *form(mostEntries: number): Work<CsrData | undefined> {
    const { arena, A } = this;
    const { field } = A;
    const width = widthOf(field);
    const scratch = new Arena(arena.backend);
    try {
      const adjoint = adjointCsr(scratch, A);
      scaleByPower(
        new VectorSpace(scratch, adjoint.values.length),
        adjoint.values,
        -2 * this.exponent,
      );
      const [X, Y] = this.ofRows ? [A, adjoint] : [adjoint, A];
      const { normalRows } = arena.kernels(fitKernels);
      const plan = {
        rows: X.rows,
        cols: X.rows,
        work: this.terms / 2,
        field,
        phase: "forming the normal matrix",
      };
      const U = yield* buildRows(
        scratch,
        plan,
        (...part) => normalRows(...part, rowsOf(X), rowsOf(Y), width),
        mostEntries,
      );
      if (!U) return undefined;
      const count = U.rowPointers[U.rows];
      return adjointCsr(arena, {
        ...U,
        columnIndices: U.columnIndices.subarray(0, count),
        values: U.values.subarray(0, width * count),
      });
    } catch (error) {
      if (error instanceof KrylovError && error.code === "out-of-memory") return undefined;
      throw error;
    } finally {
      scratch.dispose();
    }
  }
}
