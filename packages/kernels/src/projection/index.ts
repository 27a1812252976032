import { binary } from "../generated/projection.js";
import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import { stageCsr } from "../sparse/index.js";
import type { CsrData } from "../sparse/index.js";
import * as twins from "./twins.js";

const projectionKernels = { binary, split: twins };

/**
 * For each row a in turn: δ = ω(v − a·z)/‖a‖², y += δ, z += δ·aᴴ. Without v, it counts as zero.
 * This is SOR on A·Aᴴ·y = v if z = Aᴴy. Rows of zeros are skipped.
 */
export type RowSweep = (
  v: Float64Array | undefined,
  y: Float64Array | undefined,
  z: Float64Array,
  backward?: boolean,
) => void;

/**
 * Sweeps over the rows of A, whose squares must not overflow.
 *
 * @param blockStarts Cuts the rows, from 0 to their count, into blocks within which no two rows
 *   share a column. Threads then share each block.
 */
export function rowSweeps(
  arena: Arena,
  A: CsrData,
  omega: number,
  blockStarts?: readonly number[],
): RowSweep {
  const { rowPointers, columnIndices, values } = stageCsr(arena, A);
  const width = A.field === "complex" ? 2 : 1;
  const weights = arena.float64(A.rows);
  for (let i = 0, k = 0; i < A.rows; i++) {
    let squares = 0;
    for (; k < width * A.rowPointers[i + 1]; k++) squares += A.values[k] * A.values[k];
    if (omega / squares < Infinity) weights[i] = omega / squares;
  }

  const starts = blockStarts ?? [0, A.rows];
  const blocks = starts.slice(1).map((end, b) => {
    const [start, length] = [starts[b], end - starts[b]];
    const work = (2 * (A.rowPointers[end] - A.rowPointers[start])) / Math.max(1, length);
    const split = blockStarts ? splitRange(length, work) : { length, grain: Math.max(1, length) };
    return { split, start, pointers: rowPointers.subarray(start), own: weights.subarray(start) };
  });
  const reversed = [...blocks].reverse();
  const kernels = arena.kernels(projectionKernels);
  const project = width === 2 ? kernels.complexProjections : kernels.realProjections;
  return (v, y, z, backward = false) => {
    for (const { split, start, pointers, own } of backward ? reversed : blocks) {
      const [target, sums] = [v?.subarray(width * start), y?.subarray(width * start)];
      project(split, 0, backward, pointers, columnIndices, values, own, target, sums, z);
    }
  };
}
