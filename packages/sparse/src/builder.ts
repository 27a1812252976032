import { KrylovError, resolveOptions } from "@krylov/core";
import type { Field, OptionSpecs, Scalar } from "@krylov/core";
import {
  canonicalize,
  checkLength,
  checkPlace,
  checkShape,
  checkVector,
  groupByRow,
  shown,
  widthOf,
} from "@krylov/core/internal";
import { CsrMatrix } from "./csr-matrix.js";
import { hasPattern, place, sumContributions } from "./placement.js";
import type { Placement } from "./placement.js";

/** A small dense matrix: an array of rows, or one flat array that holds them one after another. */
export type LocalMatrix = readonly ArrayLike<number>[] | ArrayLike<number>;

/** The index of a row or column of a local matrix that has no place in the global one. */
const OMITTED = -1;

const BUILD_OPTIONS: OptionSpecs<{ out?: CsrMatrix }> = {
  out: { type: "object", summary: "An earlier matrix that receives the values" },
};

const isBelow = (index: number, limit: number): boolean =>
  Number.isInteger(index) && index >= 0 && index < limit;

function checkPlaces(indices: ArrayLike<number>, name: string, limit: number): void {
  checkLength(indices, name, indices?.length);
  for (let index = 0; index < indices.length; index++) {
    const value = indices[index];
    if (Number.isInteger(value) && value >= OMITTED && value < limit) continue;
    const message = `${name}[${index}] is ${shown(value)}, but must be a whole number from 0 to ${limit - 1}, or -1 to omit it.`;
    throw new KrylovError("index-out-of-range", message, { argument: name, index });
  }
}

/** Whether `checkVector` would pass. That one sees arrays of every kind, which slows it down. */
function isFiniteVector(value: unknown, length: number): boolean {
  if (typeof value !== "object" || (value as number[] | null)?.length !== length) return false;
  for (let k = 0; k < length; k++) if (!Number.isFinite((value as number[])[k])) return false;
  return true;
}

/**
 * Assembles a sparse matrix from contributions that add up, as finite elements need. A call that
 * throws adds nothing. After `clear()`, the same calls in the same order reuse the pattern.
 *
 * @example
 * const builder = new MatrixBuilder(3, 3);
 * for (const nodes of [[0, 1], [1, 2]]) builder.addElement(nodes, [[1, -1], [-1, 1]]);
 * const K = builder.build();
 */
export class MatrixBuilder {
  readonly rows: number;
  readonly cols: number;
  readonly field: Field;
  private count = 0;
  /** The contributions that fit into the arrays of a real matrix. It stays 0 for a complex one. */
  private realRoom = 0;
  private i = new Int32Array(0);
  private j = new Int32Array(0);
  private v = new Float64Array(0);
  /** From the last build, for as long as i and j hold what they held then. */
  private placement?: Placement;

  constructor(rows: number, cols: number = rows, field: Field = "real") {
    checkShape(rows, cols, field);
    this.rows = rows;
    this.cols = cols;
    this.field = field;
  }

  /** Adds to entry (row, column), counted from 0. A zero is stored too, to hold its place. */
  add(row: number, column: number, value: Scalar): this {
    const k = this.count;
    // The usual call is kept short, so that V8 inlines it into the caller's loop.
    const isInside = isBelow(row, this.rows) && isBelow(column, this.cols);
    if (!(isInside && k < this.realRoom && Number.isFinite(value)))
      return this.addAny(row, column, value);
    if (this.i[k] !== row || this.j[k] !== column) this.move(k, row, column);
    this.v[k] = value as number;
    this.count = k + 1;
    return this;
  }

  /** Adds a square local matrix at the rows and columns `indices`. An index of −1 is left out. */
  addElement(indices: ArrayLike<number>, local: LocalMatrix): this {
    return this.addBlock(indices, indices, local);
  }

  /** Adds local[a][b] to entry (rowIndices[a], columnIndices[b]). An index of −1 is left out. */
  addBlock(
    rowIndices: ArrayLike<number>,
    columnIndices: ArrayLike<number>,
    local: LocalMatrix,
  ): this {
    checkPlaces(rowIndices, "rowIndices", this.rows);
    if (columnIndices !== rowIndices || this.cols < this.rows)
      checkPlaces(columnIndices, "columnIndices", this.cols);
    const m = rowIndices.length;
    const n = columnIndices.length;
    const width = widthOf(this.field);
    const isNested = typeof local?.[0] === "object";
    if (isNested) {
      checkLength(local, "local", m);
      for (let a = 0; a < m; a++)
        if (!isFiniteVector(local[a], width * n))
          checkVector(local[a], `local[${a}]`, n, this.field);
    } else if (!isFiniteVector(local, width * m * n))
      checkVector(local, "local", m * n, this.field);

    this.reserve(m * n);
    const { i, j, v } = this;
    let k = this.count;
    for (let a = 0; a < m; a++) {
      const row = rowIndices[a];
      if (row === OMITTED) continue;
      const source = (isNested ? local[a] : local) as ArrayLike<number>;
      for (let b = 0, at = isNested ? 0 : width * a * n; b < n; b++, at += width) {
        const column = columnIndices[b];
        if (column === OMITTED) continue;
        if (i[k] !== row || j[k] !== column) this.move(k, row, column);
        v[width * k] = source[at];
        if (width === 2) v[2 * k + 1] = source[at + 1];
        k++;
      }
    }
    this.count = k;
    return this;
  }

  /**
   * The sum of what was added so far. The builder can go on.
   *
   * @param options.out An earlier matrix. If it has the same pattern, it receives the values and is
   * returned, so that no memory is taken.
   */
  build(options?: { readonly out?: CsrMatrix }): CsrMatrix {
    const { rows, cols, field, count, i, j, v } = this;
    const { out } = resolveOptions("build", BUILD_OPTIONS, options);
    if (out && !(out instanceof CsrMatrix))
      throw new KrylovError("invalid-option", "out must be a CsrMatrix.", { option: "out" });
    // Placing takes an array as long as a row, which a few entries of a very wide matrix are not worth.
    if (cols > 16 * (count + rows))
      return CsrMatrix.adopt(
        canonicalize(groupByRow(rows, cols, field, i.subarray(0, count), j, v)),
      );
    if (this.placement?.positions.length !== count) this.placement = place(rows, cols, i, j, count);
    const { placement } = this;
    const width = widthOf(field);
    const length = width * placement.columnIndices.length;
    if (
      out?.cols === cols &&
      out.values.length === length &&
      out.field === field &&
      hasPattern(out, placement)
    ) {
      sumContributions(placement, v, width, out.values);
      return out;
    }
    // The arrays are the caller's to edit or transfer, so no two matrices share them.
    const rowPointers = placement.rowPointers.slice();
    const columnIndices = placement.columnIndices.slice();
    const values = sumContributions(placement, v, width, new Float64Array(length));
    return CsrMatrix.adopt({ rows, cols, field, rowPointers, columnIndices, values });
  }

  /** Forgets the entries and keeps their memory and pattern, for the next assembly. */
  clear(): this {
    this.count = 0;
    return this;
  }

  private addAny(row: number, column: number, value: Scalar): this {
    checkPlace(this, row, column);
    const re = typeof value === "number" ? value : value?.re;
    const im = typeof value === "number" ? 0 : value?.im;
    if (!Number.isFinite(re) || !Number.isFinite(im)) {
      throw new KrylovError(
        "non-finite",
        `The value for entry (${row}, ${column}) is not a finite number.`,
        { row, column },
      );
    }
    if (im !== 0 && this.field === "real") {
      throw new KrylovError("invalid-argument", "A real matrix cannot hold a complex entry.", {
        row,
        column,
      });
    }
    this.reserve(1);
    const k = this.count++;
    if (this.i[k] !== row || this.j[k] !== column) this.move(k, row, column);
    if (this.field === "real") this.v[k] = re;
    else {
      this.v[2 * k] = re;
      this.v[2 * k + 1] = im;
    }
    return this;
  }

  /** Contribution k goes to another place than it did the last time. */
  private move(k: number, row: number, column: number): void {
    this.i[k] = row;
    this.j[k] = column;
    this.placement = undefined;
  }

  private reserve(more: number): void {
    if (this.count + more <= this.i.length) return;
    const { i, j, v } = this;
    // Memory costs time only once it is written, so large steps are cheap, and save copying.
    const capacity = Math.max(64, (this.count < 2 ** 22 ? 4 : 2) * this.count, this.count + more);
    const numbers = new Float64Array(widthOf(this.field) * capacity);
    [this.i, this.j, this.v] = [new Int32Array(capacity), new Int32Array(capacity), numbers];
    this.i.set(i);
    this.j.set(j);
    this.v.set(v);
    if (this.field === "real") this.realRoom = capacity;
  }
}
