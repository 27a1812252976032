import type { CsrData, LinearOperator } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { productOperator } from "@krylov/operators";
import { ilu } from "@krylov/preconditioners";
import {
  conjugateTranspose,
  CsrMatrix,
  equilibrate,
  scaleColumns,
  scaleRows,
} from "@krylov/sparse";

/** Singular values of the equilibrated matrix below this count as zero. */
const LAMBDA = 1e-10;

/** Writes the entries of a matrix of blocks of order n. */
class Blocks {
  private readonly triplets: [number[], number[], number[]] = [[], [], []];
  private readonly like: CsrData;

  constructor(like: CsrData) {
    this.like = like;
  }

  matrix(blockRow: number, blockColumn: number, B: CsrData): this {
    const [rows, columns, values] = this.triplets;
    for (let i = 0; i < B.rows; i++) {
      for (let k = B.rowPointers[i]; k < B.rowPointers[i + 1]; k++) {
        rows.push(blockRow * B.rows + i);
        columns.push(blockColumn * B.rows + B.columnIndices[k]);
      }
    }
    for (const value of B.values) values.push(value);
    return this;
  }

  diagonal(blockRow: number, blockColumn: number, entry: (i: number) => number): this {
    const [rows, columns, values] = this.triplets;
    const { rows: n, field } = this.like;
    for (let i = 0; i < n; i++) {
      rows.push(blockRow * n + i);
      columns.push(blockColumn * n + i);
      for (let c = 0; c < widthOf(field); c++) values.push(c === 0 ? entry(i) : 0);
    }
    return this;
  }

  build(blockRows: number, blockColumns: number): CsrMatrix {
    const { rows: n, field } = this.like;
    return CsrMatrix.fromTriplets(blockRows * n, blockColumns * n, ...this.triplets, field);
  }
}

/**
 * Nearly the pseudoinverse, whatever the rank. With B the equilibrated A, the solution of
 * [λI B; Bᴴ −λI]·(y, x) = (r, 0) has x = (BᴴB + λ²I)⁻¹Bᴴr, and that matrix is never singular.
 */
export function regularizedInverse(A: CsrData, maxEntries: number): LinearOperator {
  const matrix = CsrMatrix.adopt(A);
  const { rowScale, columnScale } = equilibrate(matrix);
  const B = scaleColumns(scaleRows(matrix, rowScale), columnScale);
  const K = new Blocks(A)
    .diagonal(0, 0, () => LAMBDA)
    .matrix(0, 1, B)
    .matrix(1, 0, conjugateTranspose(B))
    .diagonal(1, 1, () => -LAMBDA)
    .build(2, 2);
  const maxFill = Math.max(1, maxEntries / K.nnz);
  const inverse = ilu(K, { dropTolerance: 0, pivotTolerance: 0.1, maxFill });
  const into = new Blocks(A).diagonal(0, 0, (i) => rowScale[i]).build(2, 1);
  const outOf = new Blocks(A).diagonal(0, 1, (j) => columnScale[j]).build(1, 2);
  return productOperator(outOf, inverse, into);
}
