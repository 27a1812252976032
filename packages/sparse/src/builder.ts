import { complex, KrylovError } from "@krylov/core";
import type { Field, Scalar } from "@krylov/core";
import { checkLength, checkVector, widthOf } from "@krylov/core/internal";
import { canonicalize, checkField, checkCount, groupByRow } from "@krylov/core/internal";
import { CsrMatrix } from "./csr-matrix.js";

/** A small dense matrix: an array of rows, or one flat array that holds them one after another. */
export type LocalMatrix = readonly ArrayLike<number>[] | ArrayLike<number>;

/** The index of a row or column of a local matrix that has no place in the global one. */
const OMITTED = -1;

function checkPlaces(indices: ArrayLike<number>, name: string, limit: number): void {
  checkLength(indices, name, indices?.length);
  for (let index = 0; index < indices.length; index++) {
    const value = indices[index];
    if (Number.isInteger(value) && value >= OMITTED && value < limit) continue;
    const message = `${name}[${index}] is ${value}, but must be a whole number from 0 to ${limit - 1}, or -1 to omit it.`;
    throw new KrylovError("index-out-of-range", message, { argument: name, index });
  }
}

/**
 * Assembles a sparse matrix from contributions that add up, as finite elements need. A call that
 * throws adds nothing.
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
  private i = new Int32Array(0);
  private j = new Int32Array(0);
  private v = new Float64Array(0);

  constructor(rows: number, cols: number = rows, field: Field = "real") {
    checkCount(rows, "rows");
    checkCount(cols, "cols");
    checkField(field);
    this.rows = rows;
    this.cols = cols;
    this.field = field;
  }

  /** Adds to entry (row, column), counted from 0. A zero is stored too, to hold its place. */
  add(row: number, column: number, value: Scalar): this {
    if (!(row >>> 0 === row && column >>> 0 === column && row < this.rows && column < this.cols)) {
      const message = `A ${this.rows}×${this.cols} matrix has no entry (${row}, ${column}).`;
      throw new KrylovError("index-out-of-range", message, { row, column });
    }
    const re = complex.re(value ?? NaN);
    const im = complex.im(value ?? NaN);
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
    this.push(row, column, re, im);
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
    checkPlaces(columnIndices, "columnIndices", this.cols);
    const [m, n, width] = [rowIndices.length, columnIndices.length, widthOf(this.field)];
    const isNested = typeof local?.[0] === "object";
    if (isNested) {
      checkLength(local, "local", m);
      for (let a = 0; a < m; a++) checkVector(local[a], `local[${a}]`, n, this.field);
    } else checkVector(local, "local", m * n, this.field);

    for (let a = 0; a < m; a++) {
      if (rowIndices[a] === OMITTED) continue;
      const source = (isNested ? local[a] : local) as ArrayLike<number>;
      for (let b = 0, at = isNested ? 0 : width * a * n; b < n; b++, at += width) {
        if (columnIndices[b] === OMITTED) continue;
        this.push(rowIndices[a], columnIndices[b], source[at], width === 2 ? source[at + 1] : 0);
      }
    }
    return this;
  }

  /** The sum of what was added so far. The builder can go on. */
  build(): CsrMatrix {
    const { rows, cols, field, count } = this;
    return CsrMatrix.adopt(
      canonicalize(groupByRow(rows, cols, field, this.i.subarray(0, count), this.j, this.v)),
    );
  }

  /** Forgets the entries and keeps their memory, for the next assembly. */
  clear(): this {
    this.count = 0;
    return this;
  }

  private push(row: number, column: number, re: number, im: number): void {
    if (this.count === this.i.length) this.grow();
    const k = this.count++;
    this.i[k] = row;
    this.j[k] = column;
    if (this.field === "real") this.v[k] = re;
    else {
      this.v[2 * k] = re;
      this.v[2 * k + 1] = im;
    }
  }

  private grow(): void {
    const { i, j, v } = this;
    const capacity = Math.max(64, 2 * this.count);
    const numbers = new Float64Array(widthOf(this.field) * capacity);
    [this.i, this.j, this.v] = [new Int32Array(capacity), new Int32Array(capacity), numbers];
    this.i.set(i);
    this.j.set(j);
    this.v.set(v);
  }
}
