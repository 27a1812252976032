// Fits a distributed matrix, and compares x with the answer of a dense serial factorization.
import { distributeRows } from "@krylov/mpi";
import { CsrMatrix, DenseMatrix, lstsq } from "../../../krylov/dist/index.js";
import { unevenRows } from "./rows.mjs";

const COLS = 40;

/** Columns in units from 10^−decades to 10^decades, in no order. */
function matrixOf({ rows = 200, field = "real", decades, mean, heavy = 1, dependent }) {
  const units = Array.from(
    { length: COLS },
    (_, j) => 10 ** (decades * ((2 * ((17 * j) % COLS)) / (COLS - 1) - 1)),
  );
  // Columns 3, 22 and 38 are then multiples of one another, on three ranks.
  const copies = dependent ? [22, 38] : [];
  copies.forEach((j, k) => (units[j] = units[3] * (2 + 3 * k)));
  const [i, j, v] = [[], [], []];
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < COLS; column++) {
      const source = copies.includes(column) ? 3 : column;
      const t = (row * COLS + source) ** 2;
      const isIntercept = mean && column === 0;
      const onDiagonal = row % COLS === source;
      if (!isIntercept && !onDiagonal && Math.cos(3 * t) < 0.8) continue;
      const size = units[column] * (row === 150 ? heavy : 1);
      i.push(row);
      j.push(column);
      v.push(size * (isIntercept ? 1 : onDiagonal ? 3 : Math.sin(t)));
      if (field === "complex") v.push(size * Math.cos(t));
    }
  }
  return { units, whole: CsrMatrix.fromTriplets(rows, COLS, i, j, v, field) };
}

/** Rank 0 prints the result, with the largest error of an unknown in its own units. */
export function runFit(world, fit, options) {
  const { units, whole } = matrixOf(fit);
  const A = distributeRows(unevenRows(whole, world));
  const width = A.field === "complex" ? 2 : 1;
  const { offset, count } = A.distribution.rows;
  const b = new Float64Array(width * A.rows).map((_, i) => (fit.mean ?? 0) + Math.sin(i * i));
  const weights = fit.weighted && Array.from({ length: A.rows }, (_, i) => 10 ** (i % 3) * (i % 7));

  const { x, status, message, attempts } = lstsq(
    A,
    b.subarray(width * offset, width * (offset + count)),
    { ...options, weights: weights?.slice(offset, offset + count) },
  );
  const found = world.gather(x);
  if (world.rank !== 0) return;
  const dense = lstsq(DenseMatrix.fromCsr(whole), b, { damp: options.damp, weights }).x;
  const errors = found.map((value, k) => Math.abs(value - dense[k]) * units[k >> (width - 1)]);
  const plans = attempts?.map(({ method, preconditioner }) => `${method} ${preconditioner}`);
  console.log(JSON.stringify({ status, message, plans, error: Math.max(...errors) }));
}
