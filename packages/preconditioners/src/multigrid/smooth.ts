import { VectorSpace, withArena } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import { attachCsr, DEFAULT_SEED } from "@krylov/core/internal";
import { keepCsr } from "@krylov/kernels/triangular";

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

/** The matrix whose arrays have been filled only up to its last row pointer. */
function trimmed(A: CsrData): CsrData {
  const count = A.rowPointers[A.rows];
  const columnIndices = A.columnIndices.subarray(0, count);
  return { ...A, columnIndices, values: A.values.subarray(0, count) };
}

/** A without its weak couplings, which go to the diagonal so that the product with `mode` stays. */
export function withoutWeakCouplings(A: CsrData, strong: Uint8Array, mode: Float64Array): CsrData {
  const copy = keepCsr(A);
  const { rows, rowPointers, columnIndices, values } = copy;
  for (let i = 0, k = 0, count = 0; i < rows; i++) {
    let diagonal = -1;
    let dropped = 0;
    for (const end = rowPointers[i + 1]; k < end; k++) {
      const j = columnIndices[k];
      if (j === i) diagonal = count;
      if (j === i || strong[k]) {
        columnIndices[count] = j;
        values[count++] = values[k];
      } else dropped += values[k] * mode[j];
    }
    // Where the mode nearly vanishes, keeping its product would ruin the row.
    const change = Math.max(-1, Math.min(1, dropped / mode[i] || 0));
    if (diagonal >= 0) values[diagonal] += change;
    rowPointers[i + 1] = count;
  }
  return trimmed(copy);
}

/** Overwrites A, which stores its diagonal, with the damped Jacobi step I − 4A/(3ρ). It skips hubs. */
export function toJacobiStep(A: CsrData, unknownsPerNode: number): CsrData {
  const omega = 4 / (3 * Math.max(1, spectralRadius(A)));
  const { rows, rowPointers, columnIndices, values } = A;
  for (let i = 0, k = 0, count = 0; i < rows; i++) {
    const end = rowPointers[i + 1];
    const weight = end - k > HUB * unknownsPerNode ? 0 : omega;
    for (; k < end; k++) {
      const j = columnIndices[k];
      if (j !== i && weight === 0) continue;
      columnIndices[count] = j;
      values[count++] = (j === i ? 1 : 0) - weight * values[k];
    }
    rowPointers[i + 1] = count;
  }
  return trimmed(A);
}
