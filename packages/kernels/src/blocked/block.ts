/** A real dense matrix, or part of one, in an arena's array. One of its two steps is 1. */
export interface Block {
  /** Entry (i, j) is at i·rowStep + j·colStep. */
  readonly values: Float64Array;
  readonly rows: number;
  readonly cols: number;
  readonly rowStep: number;
  readonly colStep: number;
}

/** A matrix stored by columns that lie `stride` apart. */
export function block(
  values: Float64Array,
  rows: number,
  cols: number,
  stride: number = rows,
): Block {
  return { values, rows, cols, rowStep: 1, colStep: stride };
}

/** Aᵀ, on the same numbers. */
export function transposed({ values, rows, cols, rowStep, colStep }: Block): Block {
  return { values, rows: cols, cols: rows, rowStep: colStep, colStep: rowStep };
}

/** The rows×cols part of A that starts at entry (i, j), on the same numbers. */
export function part(A: Block, i: number, j: number, rows: number, cols: number): Block {
  const { rowStep, colStep } = A;
  return { values: A.values.subarray(i * rowStep + j * colStep), rows, cols, rowStep, colStep };
}
