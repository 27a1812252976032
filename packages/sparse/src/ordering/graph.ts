import { entriesOf, KrylovError, withArena } from "@krylov/core";
import type { Arena, CsrData, MatrixLike } from "@krylov/core";
import { checkEntries, runToEnd } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { orderingKernels } from "@krylov/kernels/ordering";
import { inParts } from "@krylov/kernels/portable";

/** An undirected graph without loops. The neighbours of v are at `starts[v]`…`starts[v + 1]`. */
export interface Graph {
  readonly size: number;
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** The checked entries of a matrix that `user` needs to be square. */
export function squareEntries(input: MatrixLike, user: string): CsrData {
  const A = entriesOf(input, user);
  if (A.rows !== A.cols) {
    const message = `${user} needs a square matrix, not ${A.rows}×${A.cols}.`;
    throw new KrylovError("size-mismatch", message, { argument: "A" });
  }
  checkEntries(A);
  return A;
}

/**
 * The graph of B + Bᵀ in the arena, where row i of B is row `rowOrder[i]` of A. `spare(count)` more
 * places follow the `count` neighbours.
 */
export function* stagedGraph(
  arena: Arena,
  A: CsrData,
  rowOrder?: Int32Array,
  spare: (count: number) => number = () => 1,
): Work<Graph> {
  const { rows: size, rowPointers } = A;
  const { findUnmirrored, listNeighbours } = arena.kernels(orderingKernels);
  const [firsts, lasts] = [0, 1].map((offset) =>
    arena.hold(rowOrder?.map((i) => rowPointers[i + offset]) ?? rowPointers.subarray(offset)),
  );
  const columns = arena.hold(A.columnIndices);
  const [cursors, slots, starts] = [size, size, size + 1].map((length) => arena.int32(length));
  const mirror = (writing: boolean, target: Int32Array): Work<number> =>
    inParts("ordering", 2 * size, columns.length, (from, to) =>
      findUnmirrored(from, to, size, firsts, lasts, columns, cursors, slots, writing, target),
    );

  const unmirrored = yield* mirror(false, slots);
  const count = columns.length + unmirrored;
  const neighbours = arena.allocate<Int32Array>(Int32Array, count + spare(count));
  yield* inParts("ordering", size, columns.length, (from, to) =>
    listNeighbours(from, to, firsts, lasts, columns, slots, starts, neighbours),
  );
  if (unmirrored > 0) yield* mirror(true, neighbours);
  arena.release(firsts, lasts, columns, cursors, slots);
  return { size, starts, neighbours };
}

/** {@link stagedGraph} in ordinary arrays. */
export function graphOf(A: CsrData): Graph {
  return withArena((arena) => {
    const { size, starts, neighbours } = runToEnd(stagedGraph(arena, A));
    return { size, starts: starts.slice(), neighbours: neighbours.slice(0, starts[size]) };
  });
}
