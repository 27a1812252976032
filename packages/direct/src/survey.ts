// What the values of a staged matrix say about how to factor it: its symmetry, and its scales.
import type { Arena, CsrData } from "@krylov/core";
import { awaited, shiftEntries, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";
import { symbolicKernels } from "@krylov/kernels/symbolic";
import { DIAGONAL_BIAS, matchRows } from "@krylov/sparse/internal";

/** Dividing each row and column by its size leaves no entry much above 1, and a good pivot in each. */
export interface Sizes {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** A diagonal entry is weak if, scaled to 1, it leaves an entry this large beside it. */
const WEAK = 8;
/** Sizes from the diagonal will do if no scaled entry exceeds this. */
const LARGEST_ENTRY = 64;

/** The facts about A − shift·I, each of which is found when it is asked for. */
export class Survey {
  private readonly arena: Arena;
  private readonly A: CsrData;
  private readonly shift: number;
  private readonly rows: readonly [Int32Array, Int32Array, Float64Array, number];
  /** The roots of the sizes of the diagonal entries, and how many are zero. */
  private readonly roots: Float64Array;
  private zeros = 0;

  private constructor(arena: Arena, A: CsrData, shift: number) {
    this.arena = arena;
    this.A = A;
    this.shift = shift;
    this.rows = [A.rowPointers, A.columnIndices, A.values, widthOf(A.field)];
    this.roots = arena.allocate<Float64Array>(Float64Array, A.rows);
  }

  static *of(arena: Arena, A: CsrData, shift: number): Work<Survey> {
    const survey = new Survey(arena, A, shift);
    const { diagonalRoots } = arena.kernels(symbolicKernels);
    survey.zeros = yield* survey.pass((from, to) =>
      diagonalRoots(from, to, ...survey.rows, shift, survey.roots),
    );
    return survey;
  }

  /** Whether A = Aᵀ up to rounding, and the share of the entries off the diagonal that have a mirror. */
  *symmetry(): Work<{ isSymmetric: boolean; mirrored: number }> {
    const { arena, A, rows, roots } = this;
    const { compareMirrors } = arena.kernels(symbolicKernels);
    const [cursors, tally] = [arena.copy(A.rowPointers), arena.int32(2)];
    yield* this.pass((from, to) => compareMirrors(from, to, ...rows, roots, cursors, tally));
    const [lonely, different] = tally;
    arena.release(cursors, tally);
    const beside = A.columnIndices.length - A.rows + this.zeros;
    return { isSymmetric: different === 0, mirrored: 1 - lonely / Math.max(1, beside) };
  }

  /** The sizes of the rows of a semidefinite matrix. */
  definiteSizes(): Sizes | undefined {
    return this.zeros === 0 ? { rows: this.roots, columns: this.roots } : undefined;
  }

  /** Sizes that keep the diagonal where it is, if they are good. `isStrong`: it has no weak entry. */
  *diagonalSizes(symmetric: boolean): Work<(Sizes & { isStrong: boolean }) | undefined> {
    const { arena, rows, roots } = this;
    const { markWeak, sizeWeak, countLarge } = arena.kernels(symbolicKernels);
    const strengths = arena.copy(roots);
    const weak = yield* this.pass((from, to) =>
      markWeak(from, to, ...rows, WEAK, roots, strengths),
    );
    if (weak + this.zeros === 0) return { rows: roots, columns: roots, isStrong: true };
    const rowSizes = arena.copy(roots);
    const columnSizes = symmetric ? rowSizes : arena.copy(roots);
    yield* this.pass((from, to) => sizeWeak(from, to, ...rows, strengths, rowSizes, columnSizes));
    const large = yield* this.pass((from, to) =>
      countLarge(from, to, ...rows, LARGEST_ENTRY, rowSizes, columnSizes),
    );
    return large === 0 ? { rows: rowSizes, columns: columnSizes, isStrong: false } : undefined;
  }

  /** The order of the rows that gives the largest diagonal, and the sizes that make that diagonal 1. */
  *matching(symmetric: boolean): Work<Sizes & { rowOrder: Int32Array }> {
    const { arena, A, shift } = this;
    const shifted = shift === 0 ? A : shiftEntries(A, shift);
    const { rowOrder, rowScale, columnScale } = yield* awaited(matchRows(shifted, DIAGONAL_BIAS));
    const [rows, columns] = [arena.float64(A.rows), arena.float64(A.rows)];
    for (let i = 0; i < A.rows; i++) {
      // The geometric mean of the two scales keeps every entry within 1 too (Duff and Pralet, 2005).
      const mean = Math.sqrt(rowScale[i]) * Math.sqrt(columnScale[i]);
      rows[i] = 1 / (symmetric ? mean : rowScale[i]);
      columns[i] = 1 / (symmetric ? mean : columnScale[i]);
    }
    return { rowOrder, rows, columns };
  }

  private pass(run: (from: number, to: number) => unknown): Work<number> {
    return inParts("scaling", this.A.rows, this.A.columnIndices.length, run);
  }
}
