// Rank 1 fails in the middle of a solve, in the way that the first argument names.
import { distributeRows, startMpi } from "@krylov/mpi";
import { cg, poisson2d } from "../../../krylov/dist/index.js";
import { unevenRows } from "./rows.mjs";

const world = startMpi();
const how = process.argv[2];
const A = distributeRows(unevenRows(poisson2d(20), world));

function onIteration() {
  if (world.rank !== 1) return;
  if (how === "kill") process.kill(process.pid, "SIGKILL");
  if (how === "exit") process.exit(0);
  throw new Error("the disk is full");
}

try {
  cg(A, new Float64Array(A.distribution.rows.count).fill(1), { onIteration });
} catch (error) {
  if (how === "throw") throw error;
}
