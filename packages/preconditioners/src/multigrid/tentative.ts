import type { Arena, CsrData } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { inParts } from "@krylov/kernels/portable";
import type { Aggregation } from "./aggregate.js";
import { PHASE } from "./build-rows.js";
import type { Level } from "./level.js";
import type { Modes } from "./modes.js";

/** The unknowns in order of their aggregates, and where each aggregate starts among them. */
function membersOf(
  arena: Arena,
  count: number,
  of: Int32Array,
): { members: Int32Array; starts: Int32Array } {
  const starts = arena.int32(count + 2);
  for (let i = 0; i < of.length; i++) if (of[i] >= 0) starts[of[i] + 2]++;
  for (let a = 2; a <= count + 1; a++) starts[a] += starts[a - 1];
  const members = arena.int32(starts[count + 1]);
  for (let i = 0; i < of.length; i++) if (of[i] >= 0) members[starts[of[i] + 1]++] = i;
  return { members, starts };
}

/** The aggregate of each unknown. */
function spread(of: Int32Array, rows: number, nodeStarts?: Int32Array): Int32Array {
  if (!nodeStarts) return of.subarray(0, rows);
  const result = new Int32Array(rows);
  for (let p = 0, i = 0; i < rows; p++) while (i < nodeStarts[p + 1]) result[i++] = of[p];
  return result;
}

/** The modes of the scaled matrix, with the numbers of each unknown together. */
function interleaved(arena: Arena, { A, scale, modes: { vectors } }: Level): Float64Array {
  const Q = arena.float64(vectors.length * A.rows);
  vectors.forEach((mode, c) => {
    for (let i = 0; i < A.rows; i++)
      if (scale[i] > 0) Q[vectors.length * i + c] = mode[i] / scale[i];
  });
  return Q;
}

/**
 * Factors the modes of the scaled matrix as T·(coarse modes) by a QR factorization on each aggregate,
 * which becomes a coarse node with as many unknowns as the modes have rank there. All is staged.
 */
export function* tentativeProlongator(
  arena: Arena,
  level: Level,
  { count, of }: Aggregation,
): Work<{ T: CsrData; coarse: Modes }> {
  const { orthonormalizeModes } = arena.kernels(multigridKernels);
  const { rows } = level.A;
  const width = level.modes.vectors.length;
  const aggregateOf = spread(of, rows, level.modes.nodeStarts);
  const { members, starts } = membersOf(arena, count, aggregateOf);
  const Q = interleaved(arena, level);
  const R = arena.float64(count * width * width);
  const firsts = arena.int32(count + 1);
  yield* inParts(PHASE, count, rows * width * width, (from, to) =>
    orthonormalizeModes(from, to, width, starts, members, Q, R, firsts),
  );

  // Q becomes the values of T, without its zeros.
  const rowPointers = arena.int32(rows + 1);
  const columnIndices = arena.allocate<Int32Array>(Int32Array, Q.length);
  yield* inParts(PHASE, rows, Q.length, (from, to) => {
    for (let i = from, k = rowPointers[from]; i < to; i++) {
      const a = aggregateOf[i];
      for (let r = 0; a >= 0 && r < firsts[a + 1] - firsts[a]; r++) {
        columnIndices[k] = firsts[a] + r;
        Q[k] = Q[width * i + r];
        if (Q[k] !== 0) k++;
      }
      rowPointers[i + 1] = k;
    }
  });
  const cols = firsts[count];
  const vectors = level.modes.vectors.map((_, c) => {
    const mode = arena.float64(cols);
    for (let j = 0; j < cols; j++) mode[j] = R[width * j + c];
    return mode;
  });
  const nodeStarts = arena.copy(firsts.filter((first, a) => a === 0 || first > firsts[a - 1]));
  arena.release(members, starts, R, firsts);
  return {
    T: { rows, cols, field: "real", rowPointers, columnIndices, values: Q },
    coarse: { nodeStarts, vectors },
  };
}
