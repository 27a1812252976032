import type { Arena, CsrData } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { rowsOf } from "@krylov/kernels/portable";
import { releaseCsr } from "@krylov/kernels/sparse";
import { buildRows, entryCount } from "./build-rows.js";
import { overRows } from "./level.js";
import type { Level } from "./level.js";

/** The aggregate of each node, or −1 for a node that needs no coarse level. */
export interface Aggregation {
  readonly count: number;
  readonly of: Int32Array;
}

/** What `gaugeRows` of the kernels finds for a staged matrix and one mode. */
export function* gaugesOf(
  arena: Arena,
  A: CsrData,
  scale: Float64Array,
  mode: Float64Array,
): Work<{ gauges: Float64Array; contradictions: number }> {
  const { gaugeRows } = arena.kernels(multigridKernels);
  const gauges = arena.float64(A.cols);
  let signs = scale;
  for (let i = 0; i < scale.length; i++) {
    if (!(mode[i] < 0)) continue;
    if (signs === scale) signs = arena.copy(scale);
    signs[i] = -scale[i];
  }
  const contradictions = yield* overRows(A, (from, to) =>
    gaugeRows(from, to, rowsOf(A), scale, mode, signs, gauges),
  );
  if (signs !== scale) arena.release(signs);
  return { gauges, contradictions };
}

/** The couplings between the nodes of a square matrix, as the negative entries of a staged one. */
function* nodeGraph(
  arena: Arena,
  A: CsrData,
  scale: Float64Array,
  nodeStarts: Int32Array,
): Work<CsrData> {
  const { coupleNodes } = arena.kernels(multigridKernels);
  const nodes = nodeStarts.length - 1;
  const nodeOf = arena.int32(A.rows);
  for (let p = 0, i = 0; p < nodes; p++) while (i < nodeStarts[p + 1]) nodeOf[i++] = p;
  const graph = yield* buildRows(
    arena,
    { rows: nodes, cols: nodes, work: entryCount(A) },
    (...part) => coupleNodes(...part, rowsOf(A), scale, nodeStarts, nodeOf),
  );
  arena.release(nodeOf);
  return graph;
}

/** Groups the rows into neighbourhoods of the strong couplings. Columns beyond the rows stay out. */
export function* aggregate(
  arena: Arena,
  A: CsrData,
  gauges: Float64Array,
  threshold: number,
): Work<Aggregation> {
  const { formCores, joinAggregates } = arena.kernels(multigridKernels);
  const of = arena.allocate<Int32Array>(Int32Array, A.cols).fill(-1);
  let count = 0;
  yield* overRows(A, (from, to) => {
    count = formCores(from, to, A.rows, rowsOf(A), gauges, threshold, of, count);
  });
  // A first round looks only at the cores, so that no aggregate grows along a chain.
  const cores = arena.copy(of);
  for (const placed of [cores, of]) {
    yield* overRows(A, (from, to) => {
      count = joinAggregates(from, to, A.rows, rowsOf(A), gauges, placed, placed === of, of, count);
    });
  }
  arena.release(cores);
  return { count, of };
}

/** Aggregates whole nodes of a square matrix. */
export function* aggregateNodes(
  arena: Arena,
  { A, scale, modes }: Level,
  threshold: number,
): Work<Aggregation> {
  const starts = modes.nodeStarts ?? arena.copy(new Int32Array(A.rows + 1).map((_, i) => i));
  const graph = yield* nodeGraph(arena, A, scale, starts);
  const ones = arena.float64(graph.rows).fill(1);
  const { gauges } = yield* gaugesOf(arena, graph, ones, ones);
  const aggregation = yield* aggregate(arena, graph, gauges, threshold);
  releaseCsr(arena, graph);
  arena.release(ones, gauges);
  return aggregation;
}
