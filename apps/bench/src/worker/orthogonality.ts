import { DenseMatrix, golubKahan, svds } from "krylov";
import type { GolubKahanOptions, LinearOperator } from "krylov";
import type { Orthogonality } from "../protocol.js";
import { widthOf } from "./width.js";

const CHECKPOINTS = 50;

/** The numbers that both bases may hold together. Several copies of them exist at once. */
const MOST_NUMBERS = 25e6;

/** `orthogonalityLevel` of the first k columns, for any k, from a single product UᴴU. */
function levelsOf(U: DenseMatrix): (k: number) => number {
  const gram = U.adjoint().multiply(U);
  const width = widthOf(U.field);
  return (k) => {
    const triangle = DenseMatrix.zeros(k, k, U.field);
    for (let j = 1; j < k; j++) {
      triangle.values.set(gram.column(j).subarray(0, width * j), width * j * k);
    }
    return svds(triangle, 1, { rtol: 1e-4, verify: false }).values[0];
  };
}

/** Bidiagonalizes A, and measures how far its bases are from orthogonal along the way. */
export function measureOrthogonality(
  A: LinearOperator,
  reorthogonalization: string,
  steps: number,
): Orthogonality {
  const room = Math.floor(MOST_NUMBERS / (widthOf(A.field) * (A.rows + A.cols)));
  if (Math.min(steps, A.rows, A.cols) > room) {
    throw new Error(`For this matrix the page has memory for at most ${room} steps.`);
  }
  const start = performance.now();
  const process = golubKahan(A, steps, { reorthogonalization } as GolubKahanOptions);
  const seconds = (performance.now() - start) / 1000;

  const [left, right] = [process.u, process.v].map(levelsOf);
  const count = Math.min(CHECKPOINTS, process.steps);
  const levels = Array.from({ length: count }, (_, i) => {
    const step = Math.round(((i + 1) * process.steps) / count);
    return { step, left: left(step), right: right(step) };
  });
  return { levels, seconds };
}
