// Aggregates stay within a rank, but the smoothing of the prolongator reaches across.
import type { Arena, CsrData } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { stageCsr } from "@krylov/kernels/sparse";
import {
  aggregate,
  aggregateNodes,
  clearDominated,
  combinedMode,
  DAMPING,
  gaugesOf,
  isScalar,
  jacobiStep,
  smoothAggregates,
  stageModes,
  tentativeProlongator,
} from "@krylov/preconditioners/internal";
import type { Aggregation, Modes } from "@krylov/preconditioners/internal";
import { atGhosts, extend, shareIn } from "../part.js";
import type { Part } from "../part.js";
import { distinct, placeIn } from "../split.js";
import { productOf, withGhostRows } from "./rows.js";
import type { Rows } from "./rows.js";

/** The aggregates of this rank: their modes, and this rank's rows of the two prolongators. */
export interface Aggregates {
  readonly modes: Modes;
  /** All ranks call these, with the offsets of the coarse unknowns. */
  smoothed(offsets: readonly number[]): Rows;
  plain(offsets: readonly number[]): Rows;
}

/** Gives an aggregate to each node whose neighbours are all on other ranks. It is not isolated. */
function withBorder({ of, count }: Aggregation, borderNodes: Int32Array): Aggregation {
  for (const node of borderNodes) if (of[node] < 0) of[node] = count++;
  return { of, count };
}

/** The aggregates for one mode. `joined` has this rank's rows, with the ghosts as its last columns. */
function scalarAggregates(
  arena: Arena,
  A: Part,
  joined: CsrData,
  mode: Float64Array,
  gauges: Float64Array,
  threshold: number,
): Aggregates {
  const { channel } = A;
  const found = runToEnd(aggregate(arena, joined, gauges, threshold));
  const { of, count } = withBorder(
    found,
    A.borderRows.filter((row) => gauges[row] !== 0),
  );
  const level = {
    A: joined,
    scale: arena.float64(joined.cols).fill(1),
    modes: { vectors: [mode] },
  };
  const prolongator = (offsets: readonly number[], omega: number): Rows => {
    const share = shareIn(channel, offsets);
    const beyond = new Int32Array(
      atGhosts(A, (row) => (of[row] < 0 ? -1 : share.offset + of[row])),
    );
    const ghosts = distinct(beyond.filter((a) => a >= 0));
    of.set(
      beyond.map((a) => (a < 0 ? a : count + placeIn(ghosts, a))),
      joined.rows,
    );
    const all = { of, count: count + ghosts.length };
    const P = runToEnd(smoothAggregates(arena, level, gauges, all, threshold, omega));
    return { matrix: P, share, ghosts };
  };
  return {
    modes: { vectors: [new Float64Array(count).fill(1)] },
    smoothed: (offsets) => prolongator(offsets, DAMPING),
    plain: (offsets) => prolongator(offsets, 0),
  };
}

/** The aggregates for several modes, or for nodes of several unknowns. */
function nodeAggregates(
  arena: Arena,
  A: Part,
  joined: CsrData,
  modes: Modes,
  threshold: number,
): Aggregates {
  const level = { A: stageCsr(arena, A.own), scale: arena.float64(joined.cols).fill(1), modes };
  const { nodeStarts } = modes;
  const borderNodes = A.borderRows.map((row) =>
    nodeStarts ? placeIn(nodeStarts, row + 1) - 1 : row,
  );
  const aggregation = withBorder(runToEnd(aggregateNodes(arena, level, threshold)), borderNodes);
  const { T, coarse } = runToEnd(tentativeProlongator(arena, level, aggregation));
  const plain = (offsets: readonly number[]): Rows => ({
    matrix: T,
    share: shareIn(A.channel, offsets),
    ghosts: new Int32Array(),
  });
  return {
    modes: {
      nodeStarts: coarse.nodeStarts?.slice(),
      vectors: coarse.vectors.map((v) => v.slice()),
    },
    plain,
    smoothed(offsets) {
      const allT = withGhostRows(arena, A, plain(offsets));
      const step = runToEnd(jacobiStep(arena, { ...level, A: joined }));
      return { ...allT, matrix: productOf(arena, step, allT.matrix) };
    },
  };
}

/** `joined` is `joinRows(A)`, staged. All ranks call it. */
export function aggregatesOf(
  arena: Arena,
  A: Part,
  joined: CsrData,
  given: Modes,
  threshold: number,
): Aggregates {
  const modes = stageModes(arena, given);
  const mode = extend(A, combinedMode(arena, modes), 1, arena);
  const own = runToEnd(gaugesOf(arena, joined, arena.float64(joined.cols).fill(1), mode)).gauges;
  const gauges = extend(A, own.subarray(0, joined.rows), 1, arena);
  if (isScalar(modes)) return scalarAggregates(arena, A, joined, mode, gauges, threshold);
  clearDominated(modes, gauges);
  return nodeAggregates(arena, A, joined, modes, threshold);
}
