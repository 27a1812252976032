import type { Arena, CsrData } from "@krylov/core";
import { diagonalPlaces } from "@krylov/core/internal";
import { profileKernels } from "@krylov/kernels/profile";

/** An entry or a row sum is weak below the first share of its diagonal, and is rounding below the second. */
export const WEAK = 1e-5;
export const ROUNDING = 1e-14;
const SWEEPS = 4;

/**
 * Finds the rows of a staged real matrix that are held: those whose sum is not weak, and those that an
 * entry which is not weak ties to a held row.
 */
export class HeldRows {
  /** 1 or 0 for each column. Those beyond the rows belong to other processes, and are the caller's to set. */
  readonly isHeld: Int32Array;
  private readonly arena: Arena;
  private readonly A: CsrData;
  private readonly floor: number;
  private readonly places: Int32Array;
  /** A list that has all the rows that are not held. */
  private loose: Int32Array;

  /** @param floor An entry or a row sum below this is weak in any row. */
  constructor(arena: Arena, A: CsrData, floor: number = 0) {
    this.floor = floor;
    this.arena = arena;
    this.A = A;
    this.places = arena.hold(diagonalPlaces(A));
    this.isHeld = arena.int32(A.cols);
    const loose = (this.loose = arena.int32(A.rows));
    for (let i = 0; i < A.rows; i++) loose[i] = i;
  }

  get holdsAny(): boolean {
    return this.isHeld.includes(1);
  }

  /** Holds the longest row. If all rows sum to zero, only the differences from one of them are determined. */
  anchor(): void {
    const { rows, rowPointers: at } = this.A;
    let longest = 0;
    for (let i = 1; i < rows; i++)
      if (at[i + 1] - at[i] > at[longest + 1] - at[longest]) longest = i;
    if (rows > 0) this.isHeld[longest] = 1;
    this.spread();
  }

  /** Marks all the rows that follow from the marks so far. */
  spread(): void {
    const { A, places, isHeld } = this;
    const { holdRows } = this.arena.kernels(profileKernels);
    // Sweeps in both directions settle nearly all rows of a mesh, most by their first entry.
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      const { loose } = this;
      const left = holdRows(
        loose.length,
        A.rowPointers,
        A.columnIndices,
        A.values,
        places,
        WEAK,
        this.floor,
        isHeld,
        loose,
      );
      this.loose = loose.subarray(0, left).reverse();
      if (left === 0 || left === loose.length) return;
    }
    this.spreadByQueue();
  }

  /** The smallest share of its diagonal that an entry of a loose row for a held one has, or else 1. */
  weakestLink(): number {
    const { isHeld } = this;
    const { rowPointers, columnIndices, values } = this.A;
    let weakest = 1;
    for (const i of this.loose) {
      for (let k = rowPointers[i]; !isHeld[i] && k < rowPointers[i + 1]; k++) {
        const share = Math.abs(values[k]) / this.sizeOf(i);
        if (isHeld[columnIndices[k]] && share > ROUNDING) weakest = Math.min(weakest, share);
      }
    }
    return weakest;
  }

  /** Whether a row whose diagonal has at least this size is loose. */
  hasLoose(size: number): boolean {
    return this.loose.some((i) => !this.isHeld[i] && this.sizeOf(i) >= size);
  }

  private sizeOf(i: number): number {
    return this.places[i] < 0 ? 0 : Math.abs(this.A.values[this.places[i]]);
  }

  /** The loose rows wait in a linked list for each column that they are tied to. */
  private spreadByQueue(): void {
    const { loose, isHeld } = this;
    const { cols, rowPointers, columnIndices, values } = this.A;
    const first = new Int32Array(cols);
    const most = loose.reduce((count, i) => count + rowPointers[i + 1] - rowPointers[i], 1);
    const [next, rowOf] = [new Int32Array(most), new Int32Array(most)];
    const queue: number[] = [];
    let link = 0;
    for (const i of loose) {
      const least = Math.max(WEAK * this.sizeOf(i), this.floor);
      for (let k = rowPointers[i]; !isHeld[i] && k < rowPointers[i + 1]; k++) {
        if (Math.abs(values[k]) < least) continue;
        isHeld[i] = isHeld[columnIndices[k]];
        next[++link] = first[columnIndices[k]];
        rowOf[(first[columnIndices[k]] = link)] = i;
      }
      if (isHeld[i]) queue.push(i);
    }
    for (const j of queue) {
      for (let k = first[j]; k > 0; k = next[k]) {
        if (!isHeld[rowOf[k]]) queue.push(rowOf[k]);
        isHeld[rowOf[k]] = 1;
      }
    }
  }
}
