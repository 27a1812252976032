// mpirun -n 2 node poisson.mjs N
// Solves the seven-point Poisson problem on an N×N×N grid with cg and Jacobi, for b = ones.
import { distributedJacobi, distributeRows, startMpi } from "@krylov/mpi";
import { CsrMatrix } from "@krylov/sparse";
import { cg } from "@krylov/symmetric";

/** Rows `offset` to `offset + count` of the matrix. */
function poissonRows(n, { offset, count }) {
  const rowPointers = new Int32Array(count + 1);
  const columns = new Int32Array(7 * count);
  const values = new Float64Array(7 * count);
  const strides = [-n * n, -n, -1, 0, 1, n, n * n];
  let entries = 0;
  for (let row = 0; row < count; row++) {
    const point = offset + row;
    for (let k = 0; k < 7; k++) {
      const next = k === 3 ? 0 : (Math.floor(point / Math.abs(strides[k])) % n) + Math.sign(k - 3);
      if (next < 0 || next >= n) continue;
      columns[entries] = point + strides[k];
      values[entries++] = k === 3 ? 6 : -1;
    }
    rowPointers[row + 1] = entries;
  }
  return CsrMatrix.adopt({
    rows: count,
    cols: n ** 3,
    field: "real",
    rowPointers,
    columnIndices: columns.subarray(0, entries),
    values: values.subarray(0, entries),
  });
}

const n = Number(process.argv[2]);
if (!(Number.isInteger(n) && n >= 1 && n ** 3 < 2 ** 31)) {
  console.error("Usage: poisson.mjs N, with N from 1 to 1290");
  process.exit(2);
}

const world = startMpi();
const share = world.share(n ** 3);
const A = distributeRows(poissonRows(n, share));
const b = new Float64Array(share.count).fill(1);

const start = performance.now();
const { converged, iterations, relativeResidual } = cg(A, b, {
  preconditioner: distributedJacobi(A),
});
const seconds = world.max(performance.now() - start) / 1000;

if (world.rank === 0)
  console.log(JSON.stringify({ converged, iterations, relativeResidual, seconds }));
