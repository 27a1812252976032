import type { Arena } from "../runtime/arena.js";
import { splitRange } from "../runtime/family.js";
import type { Argument, Split } from "../runtime/family.js";
import { sparseKernels } from "./family.js";
import type { CsrData, PackedProduct } from "./family.js";

/** Described in assembly/lib/diagonals.ts. */
interface DiagonalKernels {
  diagonalPack(...args: Argument[]): number;
  diagonalProduct(split: Split, count: 1, ...args: Argument[]): Float64Array;
}

/** A smaller matrix stays in a core's own cache, where slices are faster. */
const LEAST_ENTRIES = 100_000;
/** The most zeros that whole diagonals may add, as a factor on the entries. */
const MOST_PADDING = 1.25;
/** These rows show whether the format is worth trying. The conversion checks all of them. */
const SAMPLES = 12;

/** Numbers spread over 0…n by the golden ratio, which no grid is in step with. */
const sample = (n: number): number[] =>
  Array.from({ length: SAMPLES }, (_, k) => Math.floor(n * ((0.5 + 0.6180339887 * k) % 1)));

export const columnsOf = ({ rowPointers, columnIndices }: CsrData, row: number): Int32Array =>
  columnIndices.subarray(rowPointers[row], rowPointers[row + 1]);

/** The offsets of the diagonals from the main one up, if the sampled rows are those of a symmetric stencil. */
function stencilOffsets(A: CsrData): number[] | undefined {
  const { rows, rowPointers, values } = A;
  const most = Math.min((MOST_PADDING * values.length) / rows, 32);
  const offsets = new Set([0]);
  for (const i of sample(rows)) {
    for (const [k, j] of columnsOf(A, i).entries()) {
      if (2 * offsets.add(Math.abs(j - i)).size - 1 > most) return undefined;
      const mirror = columnsOf(A, j).indexOf(i);
      if (mirror < 0 || values[rowPointers[j] + mirror] !== values[rowPointers[i] + k])
        return undefined;
    }
  }
  return [...offsets].sort((a, b) => a - b);
}

/** The product with a symmetric stencil, of which half is stored; undefined for any other matrix. */
export function diagonalProduct(arena: Arena, A: CsrData): PackedProduct | undefined {
  const { rows, rowPointers, columnIndices, values } = A;
  const offsets = rows === A.cols && values.length >= LEAST_ENTRIES && stencilOffsets(A);
  if (!offsets) return undefined;
  const diagonals = offsets.map(() => arena.allocate(Float64Array, rows));
  const upper = offsets.map((offset, d) => [offset, diagonals[d].byteOffset]);
  const lower = upper.slice(1).map(([offset, address]) => [-offset, address - 8 * offset]);
  const table = arena.copy(Int32Array.from([...lower.reverse(), ...upper].flat()));
  const count = table.length / 2;
  const kernels = arena.kernels(sparseKernels) as unknown as DiagonalKernels;
  const split = splitRange(rows, count + 2);
  return {
    apply: (x, y, alpha, beta, z, w) =>
      kernels.diagonalProduct(split, 1, rows, count, table, x, y, alpha, beta, z, w)[0],
    pack: (entries) =>
      kernels.diagonalPack(rows, rowPointers, columnIndices, entries, count, table) !== 0,
    release: () => arena.release(table, ...diagonals),
  };
}
