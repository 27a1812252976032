// A region that only weak links join to the rest can be off by a constant and leave almost no residual.
import { withArena } from "@krylov/core";
import type { Arena } from "@krylov/core";
import { diagonalPlaces, inspect } from "@krylov/core/internal";
import type { Inspection } from "@krylov/core/internal";
import { profileKernels } from "@krylov/kernels/profile";
import { profileOf, SCALAR_FIELD } from "./profile.js";

/** An entry or a row sum is weak below the first share of its diagonal, and is rounding below the second. */
const WEAK = 1e-5;
const ROUNDING = 1e-14;
const SWEEPS = 4;

/** The weakest link of such a region to the rest, as a share of its row's diagonal. It is 1 if there is none. */
export function weakestLink(A: Inspection): number {
  return A.remember(weakestLink, () => {
    if (A.field !== "real")
      return withArena((arena) => weakestLink(comparisonMatrix(arena, A)), A.arena.backend);
    const { hasLooseRows, hasZeroDiagonal, likeSigned } = profileOf(A);
    return hasLooseRows && !hasZeroDiagonal && likeSigned <= SCALAR_FIELD
      ? withArena((arena) => search(arena, A), A.arena.backend)
      : 1;
  });
}

/** The real matrix with the moduli of A, positive on the diagonal and negative elsewhere. */
function comparisonMatrix(arena: Arena, A: Inspection): Inspection {
  const { rows, cols, rowPointers, columnIndices } = A;
  const values = arena.allocate<Float64Array>(Float64Array, columnIndices.length);
  const unit = A.norm || 1;
  for (let k = 0; k < values.length; k++)
    values[k] = -Math.sqrt((A.values[2 * k] / unit) ** 2 + (A.values[2 * k + 1] / unit) ** 2);
  for (const k of diagonalPlaces(A)) if (k >= 0) values[k] *= -1;
  return inspect(arena, { rows, cols, field: "real", rowPointers, columnIndices, values });
}

function longestRow({ rows, rowPointers: at }: Inspection): number {
  let longest = 0;
  for (let i = 1; i < rows; i++) if (at[i + 1] - at[i] > at[longest + 1] - at[longest]) longest = i;
  return longest;
}

/** A row is held if its sum is not weak, or if an entry that is not weak ties it to a held row. */
function search(arena: Arena, A: Inspection): number {
  const { rows: n, rowPointers, columnIndices, values } = A;
  const places = diagonalPlaces(A);
  const { holdRows } = arena.kernels(profileKernels);
  const sizeOf = (i: number): number => Math.abs(values[places[i]]);

  // Sweeps in both directions settle nearly all rows of a mesh, most by their first entry.
  const isHeld = arena.int32(n);
  let loose = arena.int32(n);
  for (let i = 0; i < n; i++) loose[i] = i;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const left = holdRows(
      loose.length,
      rowPointers,
      columnIndices,
      values,
      places,
      WEAK,
      isHeld,
      loose,
    );
    loose = loose.subarray(0, left).reverse();
    // If all rows sum to zero, only the differences from one of them are determined.
    if (left === n) isHeld[longestRow(A)] = 1;
  }
  if (loose.length === 0) return 1;

  // The others wait in a linked list for each column that they are tied to.
  const first = new Int32Array(n);
  const most = loose.reduce((count, i) => count + rowPointers[i + 1] - rowPointers[i], 1);
  const [next, rowOf] = [new Int32Array(most), new Int32Array(most)];
  const queue: number[] = [];
  let link = 0;
  for (const i of loose) {
    for (let k = rowPointers[i]; !isHeld[i] && k < rowPointers[i + 1]; k++) {
      if (Math.abs(values[k]) < WEAK * sizeOf(i)) continue;
      isHeld[i] = isHeld[columnIndices[k]];
      next[++link] = first[columnIndices[k]];
      rowOf[(first[columnIndices[k]] = link)] = i;
    }
    if (isHeld[i]) queue.push(i);
  }
  for (const j of queue) {
    for (let k = first[j]; k > 0; k = next[k]) {
      if (!isHeld[rowOf[k]]) queue.push(rowOf[k]);
      isHeld[rowOf[k]] = 1;
    }
  }

  let weakest = 1;
  for (const i of loose) {
    for (let k = rowPointers[i]; !isHeld[i] && k < rowPointers[i + 1]; k++) {
      const share = Math.abs(values[k]) / sizeOf(i);
      if (isHeld[columnIndices[k]] && share > ROUNDING) weakest = Math.min(weakest, share);
    }
  }
  return weakest;
}
