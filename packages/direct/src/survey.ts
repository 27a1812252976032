// What the values of a matrix say about how to factor it: its symmetry, and its scales.
import type { Arena, CsrData } from "@krylov/core";
import { Inspection, shiftEntries, widthOf } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { inParts } from "@krylov/kernels/portable";
import { stageCsr } from "@krylov/kernels/sparse";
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
/** Nor may they shrink a diagonal entry of a nonsymmetric matrix by more than this. */
const CRUSHED = 1e6;
/** Balancing ends when every sum is this close to 1, or after this many sweeps. */
const BALANCED = 0.1;
const MOST_SWEEPS = 40;
/** From this many entries in a row, on average, balancing is tried without a matching. */
const LONG_ROW = 100;

/** Whether A = Aᵀ up to rounding, and the share of the entries off the diagonal that have a mirror. */
interface Symmetry {
  readonly isSymmetric: boolean;
  readonly mirrored: number;
}

/** The facts about A − shift·I, each of which is found when it is asked for. */
export class Survey {
  private readonly arena: Arena;
  /** The matrix, staged. */
  readonly A: CsrData;
  /** What an inspection keeps from the analysis for the factorization. */
  private readonly known: { symmetry?: Symmetry };
  private readonly shift: number;
  private readonly rows: readonly [Int32Array, Int32Array, Float64Array, number];
  /** The roots of the sizes of the diagonal entries, and how many are zero. */
  private readonly roots: Float64Array;
  private zeros = 0;

  private constructor(arena: Arena, given: CsrData, shift: number) {
    const A = stageCsr(arena, given);
    this.known =
      given instanceof Inspection && shift === 0 ? given.remember(Survey, () => ({})) : {};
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

  *symmetry(): Work<Symmetry> {
    return (this.known.symmetry ??= yield* this.compareMirrors());
  }

  private *compareMirrors(): Work<Symmetry> {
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
    // Without symmetry, a diagonal that seems this weak may only lie where two units meet.
    const isCrushed = (root: number, i: number): boolean =>
      root > 0 && (rowSizes[i] / root) * (columnSizes[i] / root) > CRUSHED;
    if (!symmetric && roots.some(isCrushed)) return undefined;
    return large === 0 ? { rows: rowSizes, columns: columnSizes, isStrong: false } : undefined;
  }

  /** The order of the rows that gives a large diagonal, moving few of them. */
  *rowOrder(): Work<Int32Array> {
    return (yield* matchRows(this.A, DIAGONAL_BIAS)).rowOrder;
  }

  /**
   * Sizes for any matrix. Those of a matching give every row and column an entry of 1 and none larger,
   * but there are many such, and which it finds depends on the units. Sweeps towards equal sums, whose
   * limit is unique, take that dependence out. With long rows they get there from any start, and a
   * matching could take longer than the factorization.
   */
  *matchedSizes(symmetric: boolean): Work<Sizes> {
    const { arena, shift } = this;
    const A = shift === 0 ? this.A : stageCsr(arena, shiftEntries(this.A, shift));
    const n = A.rows;
    const [rows, columns] = [arena.float64(n), arena.float64(n).fill(1)];
    const isDense = A.columnIndices.length >= LONG_ROW * n;
    if (!(isDense && (yield* this.balance(A, rows, columns)))) {
      const { rowScale, columnScale, structuralRank } = yield* matchRows(A);
      rows.set(rowScale.map((scale) => 1 / scale));
      columns.set(columnScale);
      if (structuralRank === n) yield* this.balance(A, rows, columns);
    }
    for (let i = 0; i < n; i++) {
      columns[i] = 1 / columns[i];
      // The geometric mean of the two keeps every entry within 1 too (Duff and Pralet, 2005).
      if (symmetric) rows[i] = columns[i] = Math.sqrt(rows[i]) * Math.sqrt(columns[i]);
    }
    return { rows, columns };
  }

  /** Sweeps from these scales of the columns, and tells whether the sums became equal. */
  private *balance(A: CsrData, rowSizes: Float64Array, columnScales: Float64Array): Work<boolean> {
    const { balanceRows, takeColumnSums } = this.arena.kernels(symbolicKernels);
    const matrix = [A.rowPointers, A.columnIndices, A.values, widthOf(A.field)] as const;
    const sums = this.arena.float64(A.rows);
    const isUsable = (size: number): boolean => size > 0 && size < Infinity;
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      yield* this.pass((from, to) =>
        balanceRows(from, to, ...matrix, rowSizes, columnScales, sums),
      );
      if (takeColumnSums(A.rows, columnScales, sums) < BALANCED)
        return rowSizes.every(isUsable) && columnScales.every(isUsable);
    }
    return false;
  }

  private pass(run: (from: number, to: number) => unknown): Work<number> {
    return inParts("scaling", this.A.rows, this.A.columnIndices.length, run);
  }
}
