// Runs the cases in the first argument, and prints each result with its whole vectors.
import {
  distributedBlockJacobi,
  distributedJacobi,
  distributeRows,
  readDistributedMatrix,
  startMpi,
} from "@krylov/mpi";
import * as krylov from "../../../krylov/dist/index.js";
import { readMatrix } from "../../../krylov/dist/node.js";
import { unevenRows } from "./rows.mjs";

const world = startMpi();
const whole = (part) => Array.from(world.gather(part));

for (const { file, problem, even, call, method, local, backend = "wasm", options } of JSON.parse(
  process.argv[2],
)) {
  krylov.configure({ backend });
  const serial = async () => (file ? readMatrix(file) : krylov[problem[0]](...problem.slice(1)));
  const A = even
    ? await readDistributedMatrix(file)
    : distributeRows(unevenRows(await serial(), world));
  let report;
  if (call === "svds" || call === "eigsh") {
    const { values, v, vectors, converged, products } = krylov[call](A, 4, { method, ...options });
    report = {
      converged,
      products,
      values: Array.from(values),
      x: whole((v ?? vectors).column(0)),
    };
  } else {
    const length = (A.field === "complex" ? 2 : 1) * A.rows;
    const source = world.rank === 0 ? Array.from({ length }, (_, i) => Math.sin(i * i)) : undefined;
    const b = world.scatter(source, A.distribution.rows.count, A.field);
    const preconditioner =
      local === "jacobi"
        ? distributedJacobi(A)
        : local && distributedBlockJacobi(A, { local: krylov[local] });
    const { x, converged, iterations } = krylov[call](A, b, { method, preconditioner, ...options });
    report = { converged, iterations, x: whole(x) };
  }
  if (world.rank === 0) console.log(JSON.stringify(report));
}
