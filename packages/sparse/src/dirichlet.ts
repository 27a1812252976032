import { KrylovError } from "@krylov/core";
import type { CsrData, MatrixLike } from "@krylov/core";
import { checkVector, findEntry, widthOf } from "@krylov/core/internal";
import { CsrMatrix } from "./csr-matrix.js";
import { checkedEntries } from "./entries.js";

/** A vector of `count` entries in the field of A. Real numbers do for complex ones. */
function inField(
  { field }: CsrData,
  given: ArrayLike<number>,
  name: string,
  count: number,
): Float64Array {
  const isReal = field === "real" || given?.length === count;
  checkVector(given, name, count, isReal ? "real" : field);
  if (field === "real" || !isReal) return Float64Array.from(given);
  return Float64Array.from({ length: 2 * count }, (_, k) => (k % 2 === 0 ? given[k / 2] : 0));
}

/** For each unknown, its place in `indices`, or −1 if it is free. */
function placesOf(
  n: number,
  indices: ArrayLike<number>,
  values: Float64Array,
  width: number,
): Int32Array {
  const places = new Int32Array(n).fill(-1);
  for (let index = 0; index < indices.length; index++) {
    const i = indices[index];
    if (!Number.isInteger(i) || i < 0 || i >= n) {
      const message = `indices[${index}] is ${i}, and A has the unknowns 0 to ${n - 1}.`;
      throw new KrylovError("index-out-of-range", message, { argument: "indices", index });
    }
    const differs = (c: number): boolean =>
      values[width * places[i] + c] !== values[width * index + c];
    if (places[i] >= 0 && (differs(0) || differs(width - 1))) {
      const message = `The unknown ${i} is given two different values.`;
      throw new KrylovError("invalid-argument", message, { argument: "values", index });
    }
    places[i] = index;
  }
  return places;
}

/** The real part of the diagonal entry that is largest in size, or 1 if all are zero. */
function largestDiagonal(A: CsrData): number {
  let largest = 0;
  for (let i = 0; i < A.rows; i++) {
    const entry = A.values[widthOf(A.field) * findEntry(A, i, i)] ?? 0;
    if (Math.abs(entry) > Math.abs(largest)) largest = entry;
  }
  return largest || 1;
}

/**
 * A new system in which the unknowns `indices` are fixed to `values`, one for each or one number for all.
 * Their columns move to the right-hand side, and their rows keep only the diagonal. So a symmetric or
 * definite A stays so, and x keeps its length and its numbering.
 *
 * @example
 * const fixed = applyDirichlet(K, load, [0, n - 1], [20, 100]);
 * const { x } = solve(fixed.A, fixed.b);
 */
export function applyDirichlet(
  A: MatrixLike,
  b: ArrayLike<number>,
  indices: ArrayLike<number>,
  values: ArrayLike<number> | number,
): { A: CsrMatrix; b: Float64Array } {
  const given = checkedEntries(A, "applyDirichlet");
  const { rows: n, cols, field, rowPointers, columnIndices } = given;
  if (n !== cols) {
    const message = `applyDirichlet needs a square matrix, not ${n}×${cols}.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  const width = widthOf(field);
  const rhs = inField(given, b, "b", n);
  checkVector(indices, "indices", indices?.length);
  const count = indices.length;
  const fixed = inField(
    given,
    typeof values === "number" ? new Array(count).fill(values) : values,
    "values",
    count,
  );
  const places = placesOf(n, indices, fixed, width);

  /** bᵢ ← bᵢ + sign·a·(the fixed value of unknown j) */
  const move = (i: number, sign: number, a: ArrayLike<number>, k: number, j: number): void => {
    const at = width * places[j];
    rhs[width * i] += sign * a[width * k] * fixed[at];
    if (width === 1) return;
    rhs[2 * i] -= sign * a[2 * k + 1] * fixed[at + 1];
    rhs[2 * i + 1] += sign * (a[2 * k] * fixed[at + 1] + a[2 * k + 1] * fixed[at]);
  };
  const pointers = new Int32Array(n + 1);
  const columns = new Int32Array(columnIndices.length + count);
  const entries = new Float64Array(width * columns.length);
  let stored = 0;
  const store = (j: number, a: ArrayLike<number>, k: number): void => {
    for (let c = 0; c < width; c++) entries[width * stored + c] = a[width * k + c];
    columns[stored++] = j;
  };
  let standIn: number[] | undefined;
  for (let i = 0; i < n; pointers[++i] = stored) {
    if (places[i] >= 0) {
      // A diagonal of the same size as the others keeps the matrix well scaled.
      const k = findEntry(given, i, i);
      const isUsable =
        k >= 0 && (given.values[width * k] !== 0 || given.values[width * k + width - 1] !== 0);
      if (isUsable) store(i, given.values, k);
      else store(i, (standIn ??= [largestDiagonal(given), 0]), 0);
      rhs.fill(0, width * i, width * (i + 1));
      move(i, 1, entries, stored - 1, i);
      continue;
    }
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      const j = columnIndices[k];
      if (places[j] >= 0) move(i, -1, given.values, k, j);
      else store(j, given.values, k);
    }
  }
  const parts = {
    rowPointers: pointers,
    columnIndices: columns.slice(0, stored),
    values: entries.slice(0, width * stored),
  };
  return { A: CsrMatrix.adopt({ rows: n, cols: n, field, ...parts }), b: rhs };
}
