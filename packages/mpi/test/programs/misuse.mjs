// Each case goes wrong on the last rank alone. Every rank prints what came of it.
import { distributeRows, readDistributedMatrix, startMpi } from "@krylov/mpi";
import {
  cg,
  CsrMatrix,
  ilq,
  incompleteCholesky,
  jacobi,
  kaczmarz,
  poisson2d,
} from "../../../krylov/dist/index.js";
import { rowsOf } from "./rows.mjs";

const world = startMpi();
const isLast = world.rank === world.size - 1;
const serial = poisson2d(12);
const { offset, count } = world.share(serial.rows);
const edited = (change) => {
  const rows = rowsOf(serial, offset, offset + count);
  if (isLast) change?.(rows.values);
  return distributeRows(rows);
};
const A = edited();
const b = new Float64Array(count).fill(1);

const cases = {
  "NaN in b": () => cg(A, isLast ? b.with(2, NaN) : b),
  "a short b": () => cg(A, isLast ? b.subarray(1) : b),
  "NaN in A": () => edited((values) => values.fill(NaN, 0, 1)),
  "other columns": () => distributeRows(CsrMatrix.fromTriplets(1, isLast ? 5 : 4, [], [], [])),
  "an asymmetry between ranks": () =>
    cg(
      edited((values) => values.fill(-2, 0, 1)),
      b,
    ),
  "an asymmetry within a rank": () =>
    cg(
      edited((values) => values.fill(-2, -2, -1)),
      b,
    ),
  "an unknown option": () => cg(A, b, isLast ? { tol: 1 } : {}),
  "another tolerance": () => cg(A, b, isLast ? { rtol: 1e-3 } : {}),
  "a lone start": () => cg(A, b, isLast ? { x0: b } : {}),
  "a missing file": () => readDistributedMatrix("missing.mtx"),
  "a serial method": () => kaczmarz(A, b),
  "a serial preconditioner": () => ilq(A),
  "another fill": () =>
    incompleteCholesky(A, isLast ? { dropTolerance: 0.5 } : { dropTolerance: 0.1 }),
  "a preconditioner of the whole": () => cg(A, b, { preconditioner: jacobi(serial) }),
  stop: () => cg(A, b, isLast ? { onIteration: (p) => p.iteration === 3 && p.stop() } : {}),
  "a huge part": () => cg(A, isLast ? b.map(() => 1e250) : b),
};
for (const [name, call] of Object.entries(cases)) {
  try {
    const { status, iterations, relativeResidual } = await call();
    console.log(JSON.stringify({ name, status, iterations, relativeResidual }));
  } catch ({ code, message, place }) {
    console.log(JSON.stringify({ name, code, message, place }));
  }
}
