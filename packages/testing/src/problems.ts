import { createRandom } from "@krylov/core";
import type { CsrData, Field, LinearOperator } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "@krylov/sparse";
import { multiply } from "./reference.js";

/** S·[1, 2, 3] = c */
export const S_ROWS = [
  [4, -1, 0],
  [-1, 4, -1],
  [0, -1, 4],
];
export const C = [2, 4, 10];
export const SOLUTION = [1, 2, 3];

export function matrix(rows: readonly (readonly number[])[], factor: number = 1): CsrMatrix {
  return CsrMatrix.fromArray(rows.map((row) => row.map((value) => factor * value)));
}

export const diagonal = (...values: number[]): CsrMatrix =>
  matrix(values.map((value, i) => values.map((_, j) => (i === j ? value : 0))));

/** S with its rows unsorted and an entry split in two. */
export const untidyS = (): CsrMatrix =>
  CsrMatrix.from({
    rows: 3,
    cols: 3,
    rowPointers: [0, 3, 6, 8],
    columnIndices: [1, 0, 0, 2, 1, 0, 2, 1],
    values: [-1, 3, 1, -1, 4, -1, 4, -1],
  });

export function randomVector(size: number, field: Field = "real", seed: number = 7): Float64Array {
  return new Float64Array(widthOf(field) * size).map(createRandom(seed).normal);
}

export interface GridShape {
  readonly field?: Field;
  /** The size of the skew-Hermitian part. */
  readonly skew?: number;
  /** Whether the diagonal changes sign halfway. */
  readonly indefinite?: boolean;
  readonly side?: number;
}

/** A diagonally dominant five-point matrix with random couplings. */
export function grid({
  field = "real",
  skew = 0,
  indefinite = false,
  side = 12,
}: GridShape = {}): CsrMatrix {
  const random = createRandom(3);
  const n = side * side;
  const [i, j, v]: number[][] = [[], [], []];
  const put = (row: number, column: number, re: number, im: number): void => {
    i.push(row);
    j.push(column);
    v.push(...(field === "complex" ? [re, im] : [re]));
  };
  for (let p = 0; p < n; p++) {
    put(p, p, (indefinite && 2 * p >= n ? -1 : 1) * (5 + random.uniform()), skew);
    for (const q of [(p + 1) % side === 0 ? n : p + 1, p + side].filter((point) => point < n)) {
      const [re, im] = [-0.5 - random.uniform() / 2, random.uniform() / 2];
      put(p, q, re + skew, im);
      put(q, p, re - skew, -im);
    }
  }
  return CsrMatrix.fromTriplets(n, n, i, j, v, field);
}

/** A well-conditioned rectangular matrix of full rank. */
export function rectangle(rows: number, cols: number, field: Field = "real"): CsrMatrix {
  const random = createRandom(5);
  const [i, j, v]: number[][] = [[], [], []];
  for (let p = 0; p < Math.max(rows, cols); p++) {
    for (let k = 0; k < 3; k++) {
      i.push(k > 0 && rows < cols ? random.integer(rows) : p % rows);
      j.push(k > 0 && rows >= cols ? random.integer(cols) : p % cols);
      for (let c = 0; c < widthOf(field); c++) v.push((k === 0 ? 3 : 0) + random.uniform() - 0.5);
    }
  }
  return CsrMatrix.fromTriplets(rows, cols, i, j, v, field);
}

/** The matrix behind products alone. `after` may spoil a product, or throw. */
export function productsOnly(
  A: CsrData,
  after: (y: Float64Array) => void = () => undefined,
): LinearOperator {
  const product = (adjoint: boolean) => (x: Float64Array, y: Float64Array) => {
    y.set(multiply(A, x, adjoint));
    after(y);
  };
  return {
    rows: A.rows,
    cols: A.cols,
    field: A.field,
    apply: product(false),
    applyAdjoint: product(true),
  };
}

/** Small matrices of every shape and symmetry. One has an empty row, an empty last column and extreme entries. */
export function assortedMatrices(withComplex: boolean | undefined): CsrMatrix[] {
  const fields: Field[] = withComplex ? ["real", "complex"] : ["real"];
  const gaps = [
    [0, -1e-300, 1 / 3, 0],
    [0, 0, 0, 0],
    [1e300, 0, 7, 0],
    [0, 0, 0, 0],
  ];
  return fields
    .flatMap((field) => [
      grid({ side: 3, field, skew: 0.3 }),
      grid({ side: 2, field }),
      rectangle(7, 4, field),
      rectangle(2, 5, field),
    ])
    .concat(matrix(gaps), matrix([[-2.5]]));
}
