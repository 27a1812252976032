import { attachCsr, DEFAULT_SEED, VectorSpace, withArena } from "@krylov/core";
import type { CsrData } from "@krylov/core";

const POWER_STEPS = 12;
/** A row that couples to more nodes would make a dense block of the coarse matrix. */
const HUB = 256;

/** An estimate from below. */
function spectralRadius(A: CsrData): number {
  return withArena((arena) => {
    const space = new VectorSpace(arena, A.rows);
    const product = attachCsr(arena, A);
    let [x, y] = [space.create(), space.create()];
    space.randomize(x, DEFAULT_SEED);
    let radius = 0;
    for (let step = 0, length = space.norm(x); step < POWER_STEPS && length > 0; step++) {
      product.apply(x, y);
      length = space.norm(y);
      radius = length;
      space.scale(y, 1 / length, y);
      [x, y] = [y, x];
    }
    return radius;
  });
}

/** A without its weak couplings, which go to the diagonal so that the product with `mode` stays. */
export function withoutWeakCouplings(A: CsrData, strong: Uint8Array, mode: Float64Array): CsrData {
  const rowPointers = new Int32Array(A.rows + 1);
  const columnIndices = new Int32Array(A.values.length);
  const values = new Float64Array(A.values.length);
  let count = 0;
  for (let i = 0; i < A.rows; i++) {
    let diagonal = -1;
    let dropped = 0;
    for (let k = A.rowPointers[i]; k < A.rowPointers[i + 1]; k++) {
      const j = A.columnIndices[k];
      if (j === i) diagonal = count;
      if (j === i || strong[k]) {
        columnIndices[count] = j;
        values[count++] = A.values[k];
      } else dropped += A.values[k] * mode[j];
    }
    // Where the mode nearly vanishes, keeping its product would ruin the row.
    const change = Math.max(-1, Math.min(1, dropped / mode[i] || 0));
    if (diagonal >= 0) values[diagonal] += change;
    rowPointers[i + 1] = count;
  }
  return {
    ...A,
    rowPointers,
    columnIndices: columnIndices.subarray(0, count),
    values: values.subarray(0, count),
  };
}

/** The damped Jacobi step I − 4A/(3ρ) for a matrix that stores its diagonal. It skips hubs. */
export function jacobiStep(A: CsrData, unknownsPerNode: number): CsrData {
  const omega = 4 / (3 * Math.max(1, spectralRadius(A)));
  const rowPointers = new Int32Array(A.rows + 1);
  const columnIndices = new Int32Array(A.values.length);
  const values = new Float64Array(A.values.length);
  let count = 0;
  for (let i = 0; i < A.rows; i++) {
    const end = A.rowPointers[i + 1];
    const weight = end - A.rowPointers[i] > HUB * unknownsPerNode ? 0 : omega;
    for (let k = A.rowPointers[i]; k < end; k++) {
      const j = A.columnIndices[k];
      if (j !== i && weight === 0) continue;
      columnIndices[count] = j;
      values[count++] = (j === i ? 1 : 0) - weight * A.values[k];
    }
    rowPointers[i + 1] = count;
  }
  return {
    ...A,
    rowPointers,
    columnIndices: columnIndices.subarray(0, count),
    values: values.subarray(0, count),
  };
}
