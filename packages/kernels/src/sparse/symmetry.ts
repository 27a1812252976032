import { inChunks } from "../portable/parts.js";
import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import type { Argument, Split } from "../runtime/family.js";
import { columnsOf } from "./diagonals.js";
import { sparseKernels } from "./family.js";
import type { CsrData } from "./family.js";

/** Described in assembly/lib/symmetry.ts. */
interface HashKernels {
  hashMirrors?(split: Split, count: 2, ...args: Argument[]): Float64Array;
}

/** Whether the mirrors of neighbouring entries lie far apart. In a mesh, neighbouring rows begin in neighbouring columns. */
function isScattered({ rows, rowPointers, columnIndices }: CsrData): boolean {
  const isFar = (eighth: number): boolean => {
    const i = (rows >> 3) * eighth;
    return Math.abs(columnIndices[rowPointers[i]] - columnIndices[rowPointers[i + 1]]) > 1000;
  };
  return rows > 20_000 && [2, 3, 4, 5, 6, 7].filter(isFar).length > 1;
}

/**
 * Whether a hash shows that A = Aᵀ in every bit. It reads the memory in order, where the search for
 * mirrors would wait for each. Another matrix passes by a chance of 2⁻⁶⁴.
 */
function hasSymmetricHash(arena: Arena, A: CsrData): boolean {
  const { hashMirrors } = arena.kernels(sparseKernels) as HashKernels;
  if (!hashMirrors || A.field !== "real") return false;
  // One row shows most patterns that are not symmetric.
  const i = A.rows >> 1;
  if (!columnsOf(A, i).every((j) => columnsOf(A, j).includes(i))) return false;
  const split = splitRange(A.rows, A.values.length / A.rows);
  const [low, high] = hashMirrors(split, 2, A.rowPointers, A.columnIndices, A.values);
  return low % 2 ** 32 === 0 && (high + low / 2 ** 32) % 2 ** 32 === 0;
}

/**
 * The position of the first entry of a staged square matrix that differs from the conjugate of its
 * mirror by more than `tolerance` of their rows' sizes, or −1.
 */
export function firstAsymmetric(arena: Arena, A: CsrData, tolerance: number): number {
  const { rows, rowPointers, columnIndices, values } = A;
  const scattered = isScattered(A);
  if (scattered && hasSymmetricHash(arena, A)) return -1;
  const [spaced, roots] = [arena.allocate<Int32Array>(Int32Array, rows + 2), arena.float64(rows)];
  const cursors = spaced.subarray(1);
  cursors.set(rowPointers);
  const { findAsymmetric } = arena.kernels(sparseKernels);
  const [width, none] = [A.field === "real" ? 1 : 2, columnIndices.length];
  let k = none;
  inChunks(rows, 1 + none / (rows || 1), (from, to) => {
    k = findAsymmetric(
      from,
      to,
      k,
      scattered,
      rowPointers,
      columnIndices,
      values,
      width,
      tolerance,
      cursors,
      roots,
    );
  });
  arena.release(spaced, roots);
  return k < none ? k : -1;
}
