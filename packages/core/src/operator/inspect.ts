import { KrylovError, splitRange, withArena } from "@krylov/kernels";
import type { Arena } from "@krylov/kernels";
import { inChunks } from "@krylov/kernels/portable";
import { firstAsymmetric, sparseKernels, stageCsr } from "@krylov/kernels/sparse";
import { unitKernels } from "@krylov/kernels/units";
import { VectorSpace } from "../space/vector-space.js";
import { csrOperator } from "./csr.js";
import { widthOf } from "./types.js";
import type { CsrData, Field, LinearOperator } from "./types.js";

/** Mirrored entries may differ by this share of their rows' size: the rounding of an assembly. */
export const SYMMETRY_TOLERANCE = 1e-12;

/**
 * A checked matrix in the kernels' memory, with all that has been found out about it. One serves the
 * automatic choice, the preconditioners and the driver, for as long as its arena lasts.
 */
export class Inspection implements CsrData, LinearOperator {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  readonly rowPointers: Int32Array;
  readonly columnIndices: Int32Array;
  readonly values: Float64Array;
  /** The Frobenius norm. */
  readonly norm: number;
  readonly arena: Arena;
  /** Facts that depend on the pattern alone, such as an ordering. They outlast new values. */
  readonly ofPattern: Map<unknown, unknown>;
  private readonly known = new Map<unknown, unknown>();

  /** Takes over arrays of the arena, and checks them. The indices of `previous` are checked already. */
  constructor(arena: Arena, staged: CsrData, name: string = "A", previous?: Inspection) {
    this.rows = staged.rows;
    this.cols = staged.cols;
    this.field = staged.field;
    this.rowPointers = staged.rowPointers;
    this.columnIndices = staged.columnIndices;
    this.values = staged.values;
    this.arena = arena;
    this.ofPattern = previous?.ofPattern ?? new Map();
    if (!previous) checkIndices(arena, staged, name);
    this.norm = checkValues(arena, staged, name);
  }

  /** For a square matrix, the first entry by which it differs from its adjoint beyond rounding. */
  get asymmetry(): Asymmetry | undefined {
    return this.remember("asymmetry", () => this.findAsymmetry());
  }

  /** Whether A = Aᴴ up to rounding. */
  get isHermitian(): boolean {
    return this.rows === this.cols && !this.asymmetry;
  }

  /** A fact about this matrix, which is computed when it is first asked for under that key. */
  remember<Fact>(key: unknown, compute: () => Fact): Fact {
    if (!this.known.has(key)) this.known.set(key, compute());
    return this.known.get(key) as Fact;
  }

  toCsr(): this {
    return this;
  }

  apply(x: Float64Array, y: Float64Array): void {
    csrOperator(this).apply(x, y);
  }

  applyAdjoint(x: Float64Array, y: Float64Array): void {
    csrOperator(this).applyAdjoint?.(x, y);
  }

  protected findAsymmetry(): Asymmetry | undefined {
    return findStagedAsymmetry(this.arena, this, SYMMETRY_TOLERANCE);
  }
}

/** Checks entries and puts them in the arena, unless they are an inspection already. */
export function inspect(arena: Arena, A: CsrData, name: string = "A"): Inspection {
  const isDone = A instanceof Inspection && A.arena.backend === arena.backend;
  return isDone ? A : new Inspection(arena, stageCsr(arena, A), name);
}

/** It runs in every call, because the arrays are the caller's to edit. */
function checkIndices(arena: Arena, A: CsrData, name: string): void {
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
}

/** Returns the Frobenius norm. */
function checkValues(arena: Arena, A: CsrData, name: string): number {
  const { columnIndices, values } = A;
  const norm = new VectorSpace(arena, values.length).norm(values);
  const bad = Number.isFinite(norm) ? -1 : values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return Math.min(norm, Number.MAX_VALUE);
  const k = Math.floor(bad / widthOf(A.field));
  const row = rowOf(A, k);
  const place = { argument: name, row, column: columnIndices[k] };
  throw new KrylovError("non-finite", `${name}[${row}][${place.column}] is ${values[bad]}.`, place);
}

/** Throws unless the indices are in order and in range, and the values finite. */
export function checkEntries(A: CsrData, name: string = "A"): void {
  if (!(A instanceof Inspection)) withArena((arena) => inspect(arena, A, name));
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
  if (A instanceof Inspection && tolerance === SYMMETRY_TOLERANCE) return A.asymmetry;
  return withArena((arena) => findStagedAsymmetry(arena, stageCsr(arena, A), tolerance));
}

export function findStagedAsymmetry(
  arena: Arena,
  A: CsrData,
  tolerance: number,
): Asymmetry | undefined {
  const k = firstAsymmetric(arena, A, tolerance);
  return k < 0 ? undefined : { row: rowOf(A, k), column: A.columnIndices[k] };
}

function rowOf({ rowPointers }: CsrData, position: number): number {
  return rowPointers.findIndex((pointer) => pointer > position) - 1;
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

/** The place of each row's diagonal entry among the stored ones, or −1. An inspection keeps the list. */
export function diagonalPlaces(A: CsrData): Int32Array {
  const { rows, rowPointers, columnIndices } = A;
  if (!(A instanceof Inspection)) return new Int32Array(rows).map((_, i) => findEntry(A, i, i));
  if (!A.ofPattern.has(diagonalPlaces)) {
    const places = A.arena.allocate<Int32Array>(Int32Array, rows);
    const { findDiagonal } = A.arena.kernels(unitKernels);
    inChunks(rows, 4, (from, to) => findDiagonal(from, to, rowPointers, columnIndices, places));
    A.ofPattern.set(diagonalPlaces, places);
  }
  return A.ofPattern.get(diagonalPlaces) as Int32Array;
}
