import { VectorSpace } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import { awaited, DEFAULT_SEED } from "@krylov/core/internal";
import type { Work } from "@krylov/core/internal";
import { multigridKernels } from "@krylov/kernels/multigrid";
import { rowsOf } from "@krylov/kernels/portable";
import { aggregate, aggregateNodes } from "./aggregate.js";
import type { Aggregation } from "./aggregate.js";
import { buildRows, entryCount, PHASE } from "./build-rows.js";
import { multiply } from "./galerkin.js";
import { overRows } from "./level.js";
import type { Level } from "./level.js";
import { isScalar } from "./modes.js";
import type { Modes } from "./modes.js";
import { tentativeProlongator } from "./tentative.js";

/** The way from a level to the next. */
export interface Coarsening {
  /** The modes of the coarse matrix. */
  readonly modes: Modes;
  /** The smoothed prolongator, unless it has more than `most` entries. */
  smoothed(most: number): Work<CsrData | undefined>;
  /** The prolongator of the plain aggregates. */
  plain(): Work<CsrData>;
}

/** The ω of the Jacobi step for one mode. It is 4/(3ρ) for ρ = 1.7, which is usual once weak couplings are gone. */
export const DAMPING = 0.78;
const POWER_STEPS = 10;
/** A row that couples to more nodes would make a dense block of the coarse matrix. */
const HUB = 256;

/** The prolongator for a single mode, whose Jacobi step is damped by `omega`. */
export function smoothAggregates(
  arena: Arena,
  { A, scale, modes }: Level,
  gauges: Float64Array,
  { count, of }: Aggregation,
  threshold: number,
  omega: number,
): Work<CsrData> {
  const { smoothMode } = arena.kernels(multigridKernels);
  const [mode] = modes.vectors;
  for (let i = 0; i < of.length; i++) if (of[i] < 0) mode[i] = 0;
  const settings = arena.copy(Float64Array.of(threshold, omega));
  return buildRows(arena, { rows: A.rows, cols: count, work: entryCount(A) }, (...part) =>
    smoothMode(...part, rowsOf(A), scale, mode, gauges, of, settings),
  );
}

/** The largest eigenvalue of the square part of a staged matrix, estimated from below. */
function* spectralRadius(arena: Arena, B: CsrData): Work<number> {
  const { restrict: multiplyVector } = arena.kernels(multigridKernels);
  const space = new VectorSpace(arena, B.cols);
  const [x, y] = [arena.float64(B.cols), arena.float64(B.cols)];
  space.randomize(y, DEFAULT_SEED);
  y.fill(0, B.rows);
  let radius = space.norm(y);
  for (let step = 0; step < POWER_STEPS && radius > 0; step++) {
    space.scale(x, 1 / radius, y);
    multiplyVector(B.rows, rowsOf(B), x, y);
    radius = space.norm(y);
    yield { phase: PHASE, share: step / POWER_STEPS };
  }
  arena.release(x, y);
  return radius;
}

/** The damped Jacobi step I − 4B/(3ρ), for B = scale∘A∘scale, on the pattern of A. It skips hubs. */
export function* jacobiStep(arena: Arena, { A, scale, modes }: Level): Work<CsrData> {
  const { combineWithIdentity } = arena.kernels(multigridKernels);
  const nodes = modes.nodeStarts ? modes.nodeStarts.length - 1 : A.rows;
  const J = { ...A, values: arena.allocate<Float64Array>(Float64Array, entryCount(A)) };
  const fill = (identity: number, factor: number, longest: number): Work<number> =>
    overRows(A, (from, to) =>
      combineWithIdentity(from, to, rowsOf(A), scale, identity, factor, longest, J.values),
    );
  yield* fill(0, 1, A.cols);
  const radius = Math.max(1, yield* spectralRadius(arena, J));
  yield* fill(1, -4 / (3 * radius), Math.ceil((HUB * A.rows) / Math.max(1, nodes)));
  return J;
}

/** Clears the modes in the rows that their diagonal dominates, such as those with a penalty. */
export function clearDominated({ vectors }: Modes, gauges: Float64Array): void {
  for (const mode of vectors)
    for (let i = 0; i < mode.length; i++) if (gauges[i] === 0) mode[i] = 0;
}

/** The modes below a level with a single one. An aggregate has the kind of its unknowns. */
function coarseModes(arena: Arena, { kinds }: Modes, { count, of }: Aggregation): Modes {
  const vectors = [arena.float64(count).fill(1)];
  if (!kinds) return { vectors };
  const coarseKinds = arena.int32(count);
  for (let i = 0; i < kinds.length; i++) if (of[i] >= 0) coarseKinds[of[i]] = kinds[i];
  return { vectors, kinds: coarseKinds };
}

/** Finds the aggregates of a level. What it allocates stays in the arena. */
export function* coarsen(
  arena: Arena,
  level: Level,
  gauges: Float64Array,
  threshold: number,
): Work<Coarsening> {
  if (isScalar(level.modes)) {
    const aggregation = yield* aggregate(arena, level.A, gauges, threshold);
    const smooth = (omega: number): Work<CsrData> =>
      smoothAggregates(arena, level, gauges, aggregation, threshold, omega);
    const modes = coarseModes(arena, level.modes, aggregation);
    return { modes, smoothed: () => smooth(DAMPING), plain: () => smooth(0) };
  }

  clearDominated(level.modes, gauges);
  const aggregation = yield* aggregateNodes(arena, level, threshold);
  const { T, coarse } = yield* tentativeProlongator(arena, level, aggregation);
  return {
    modes: coarse,
    *smoothed(most) {
      const J = yield* jacobiStep(arena, level);
      const P = yield* multiply(arena, J, T, 0, most);
      arena.release(J.values);
      return P;
    },
    plain: () => awaited(T),
  };
}
