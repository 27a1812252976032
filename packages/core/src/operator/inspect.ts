import { KrylovError, splitRange, withArena } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { sparseKernels, stageCsr } from "@krylov/kernels/sparse";
import { VectorSpace } from "../space/vector-space.js";
import { widthOf } from "./types.js";
import type { CsrData } from "./types.js";

/** Mirrored entries may differ by this share of their rows' size: the rounding of an assembly. */
export const SYMMETRY_TOLERANCE = 1e-12;

/**
 * Checks the indices and values of a staged matrix, and returns its Frobenius norm. It runs on every
 * solve, because the arrays are the caller's to edit.
 */
export function inspectStaged(arena: Arena, A: CsrData, name: string = "A"): number {
  const { rows, cols, rowPointers, columnIndices, values } = A;
  const entries = columnIndices.length;
  const width = widthOf(A.field);
  if (
    rowPointers.length !== rows + 1 ||
    rowPointers[0] !== 0 ||
    rowPointers[rows] !== entries ||
    values.length !== width * entries
  ) {
    const message = `The row pointers, column indices and values of ${name} disagree in length.`;
    throw new KrylovError("size-mismatch", message, { argument: name });
  }

  const { findBadRows } = arena.kernels(sparseKernels);
  const isBad = (count: number): boolean =>
    findBadRows(
      splitRange(count, entries / (rows || 1)),
      1,
      cols,
      entries,
      rowPointers,
      columnIndices,
    )[0] > 0;
  if (isBad(rows)) {
    let row = 0;
    for (let step = 2 ** 30; step >= 1; step /= 2)
      if (row + step < rows && !isBad(row + step)) row += step;
    const message = `The column indices in row ${row} of ${name} must rise and stay below ${cols}.`;
    throw new KrylovError("index-out-of-range", message, { argument: name, row });
  }

  const norm = new VectorSpace(arena, values.length).norm(values);
  const bad = Number.isFinite(norm) ? -1 : values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return Math.min(norm, Number.MAX_VALUE);
  const k = Math.floor(bad / width);
  const row = rowPointers.findIndex((pointer) => pointer > k) - 1;
  const place = { argument: name, row, column: columnIndices[k] };
  throw new KrylovError("non-finite", `${name}[${row}][${place.column}] is ${values[bad]}.`, place);
}

/** Throws unless the indices are in order and in range, and the values finite. */
export function checkEntries(A: CsrData, name: string = "A"): void {
  withArena((arena) => inspectStaged(arena, stageCsr(arena, A), name));
}

/** An entry that is not the conjugate of its mirror. */
export interface Asymmetry {
  readonly row: number;
  readonly column: number;
}

/** One entry by which a square matrix differs from its adjoint beyond rounding, if there is any. */
export function findAsymmetry(
  A: CsrData,
  tolerance: number = SYMMETRY_TOLERANCE,
): Asymmetry | undefined {
  return withArena((arena) => findStagedAsymmetry(arena, stageCsr(arena, A), tolerance));
}

export function findStagedAsymmetry(
  arena: Arena,
  A: CsrData,
  tolerance: number = SYMMETRY_TOLERANCE,
): Asymmetry | undefined {
  const { rows, rowPointers, columnIndices, values } = A;
  const width = widthOf(A.field);
  const cursors = arena.allocate(Int32Array, rows);
  const { isMirrored } = arena.kernels(sparseKernels);
  const mirrored = isMirrored(rows, rowPointers, columnIndices, values, width, tolerance, cursors);
  arena.release(cursors);
  if (mirrored) return undefined;

  // The fast test is the stricter: it knows neither one-sided stored zeros nor the size of a row.
  const sizes: number[] = [];
  const rootSize = (row: number): number => {
    const entries = values.subarray(width * rowPointers[row], width * rowPointers[row + 1]);
    return (sizes[row] ??= Math.sqrt(entries.reduce((most, v) => Math.max(most, Math.abs(v)), 0)));
  };
  for (let row = 0; row < rows; row++) {
    for (let k = rowPointers[row]; k < rowPointers[row + 1]; k++) {
      const column = columnIndices[k];
      const m = findEntry(A, column, row);
      let gap = Math.abs(values[width * k] - (m < 0 ? 0 : values[width * m]));
      if (width === 2) gap += Math.abs(values[2 * k + 1] + (m < 0 ? 0 : values[2 * m + 1]));
      if (gap > 0 && gap > tolerance * rootSize(row) * rootSize(column)) return { row, column };
    }
  }
  return undefined;
}

/** The position of an entry among the stored ones, or −1. */
export function findEntry(A: CsrData, row: number, column: number): number {
  let low = A.rowPointers[row];
  for (let high = A.rowPointers[row + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (A.columnIndices[middle] === column) return middle;
    if (A.columnIndices[middle] < column) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** The error for giving `user`, which needs A = Aᴴ, a matrix with this asymmetry. */
export function asymmetryError(A: CsrData, { row, column }: Asymmetry, user: string): KrylovError {
  const describe = (i: number, j: number): string => {
    const k = findEntry(A, i, j);
    if (k < 0 || A.field === "real") return `A[${i}][${j}] = ${k < 0 ? 0 : A.values[k]}`;
    return `A[${i}][${j}] = (${A.values[2 * k]}, ${A.values[2 * k + 1]})`;
  };
  const kind = A.field === "real" ? "symmetric" : "Hermitian";
  const evidence = describe(row, column) + (row === column ? "" : ` and ${describe(column, row)}`);
  const message = `${user} needs a ${kind} matrix, but ${evidence}.`;
  return new KrylovError("not-symmetric", message, { argument: "A", row, column });
}
