import { Arena } from "@krylov/core";
import type { CsrData } from "@krylov/core";
import type { Work } from "@krylov/core/internal";
import { releaseCsr, stageCsr } from "@krylov/kernels/sparse";
import type { Keeper } from "../keeper.js";
import { gaugesOf } from "./aggregate.js";
import { entryCount } from "./build-rows.js";
import { factorCoarsest } from "./coarsest.js";
import type { Coarsest } from "./coarsest.js";
import { project } from "./galerkin.js";
import type { Budget, Projection } from "./galerkin.js";
import { checkDiagonal, decoupled, diagonalOf, leadingSign, lowerTriangle } from "./level.js";
import type { Level, SplitLevel } from "./level.js";
import { combinedMode, normalize, relax, stageModes } from "./modes.js";
import type { Modes } from "./modes.js";
import { coarsen } from "./prolongator.js";

export interface LevelSize {
  readonly rows: number;
  readonly entries: number;
  readonly prolongatorEntries: number;
}

/** What a cycle needs of a level, whose matrix is L + I + Lᵀ. */
export interface CycleLevel extends LevelSize {
  readonly L: CsrData;
  /** −Pᵀ·L for the prolongator P from the next level, if there is one. */
  readonly Q?: CsrData;
}

export interface Hierarchy {
  /** The finest matrix is ±scale∘A∘scale. */
  readonly scale: Float64Array;
  readonly levels: readonly CycleLevel[];
  /** The factors of the last level. Without them it had no couplings to coarsen, and is smoothed. */
  readonly coarsest?: Coarsest;
}

/** A real symmetric matrix, and its staged modes. */
export interface Problem {
  readonly A: CsrData;
  readonly modes: Modes;
  /** The modes are constants, which fit only if the unknowns share their unit. */
  readonly isGuessed?: boolean;
  /** The rows of A for each row that the caller knows. */
  readonly width?: number;
  /** The rounding error on the diagonal of A, relative to it, if it is more than one rounding. */
  readonly noise?: Float64Array;
}

export interface Limits {
  readonly threshold: number;
  readonly coarseSize: number;
}

/** The levels together may hold this many times the entries of A before smoothing is given up. */
const COMPLEXITY = 2;
/** The multiplications that a coarse matrix may take, for each mode and entry of A. Grids take 2 to 6. */
const WORK = 24;
const MOST_LEVELS = 30;
const UNLIMITED: Budget = { entries: Infinity, work: Infinity };

function* finestLevel(arena: Arena, { modes, width = 1, ...problem }: Problem): Work<SplitLevel> {
  let A = stageCsr(arena, problem.A);
  const { diagonal: scale, lowerPointers } = yield* diagonalOf(arena, A);
  const sign = leadingSign(scale);
  checkDiagonal(A, scale, sign, width);
  if (sign < 0) {
    A = { ...A, values: arena.copy(A.values) };
    for (let k = 0; k < A.values.length; k++) A.values[k] = -A.values[k];
  }
  // A row of zeros takes the scale before it.
  for (let i = 0, last = 1; i < scale.length; i++) {
    last = scale[i] = scale[i] === 0 ? last : 1 / Math.sqrt(sign * scale[i]);
  }
  for (const mode of modes.vectors) normalize(mode, scale);
  const noise = problem.noise
    ? arena.copy(problem.noise)
    : arena.float64(A.rows).fill(Number.EPSILON);
  return {
    A,
    scale,
    modes,
    noise,
    L: yield* lowerTriangle(arena, { A, scale, modes }, lowerPointers),
  };
}

/** Coarsens level after level, and remembers what those above have used and shown. */
class Descent {
  private depth = 0;
  private room: number;
  /** The modes are not known, and are found by relaxation on each level. */
  private isAdaptive = false;
  private readonly arena: Arena;
  private readonly problem: Problem;
  private readonly threshold: number;

  constructor(arena: Arena, problem: Problem, threshold: number) {
    this.arena = arena;
    this.problem = problem;
    this.threshold = threshold;
    this.room = (COMPLEXITY - 1) * entryCount(problem.A);
  }

  /** The gauges of a level's couplings. It first replaces guessed modes that A contradicts. */
  private *gauges(scratch: Arena, level: Level): Work<Float64Array> {
    const { A, scale, modes } = level;
    if (this.isAdaptive) yield* relax(scratch, A, scale, modes);
    const { gauges, contradictions } = yield* gaugesOf(
      scratch,
      A,
      scale,
      combinedMode(scratch, modes),
    );
    if (contradictions === 0 || this.depth > 0 || this.isAdaptive || !this.problem.isGuessed)
      return gauges;
    // Constants of the matrix with a unit diagonal do not depend on any units.
    for (const mode of modes.vectors)
      for (let i = 0; i < A.rows; i++) if (mode[i] !== 0) mode[i] = scale[i];
    this.isAdaptive = true;
    scratch.release(gauges);
    return yield* this.gauges(scratch, level);
  }

  /** The projection of a level and the modes there, unless it has nothing to coarsen. */
  *below(
    level: SplitLevel,
  ): Work<(Projection & { modes: Modes; prolongatorEntries: number }) | undefined> {
    const { arena } = this;
    const fine = entryCount(this.problem.A);
    const budget = {
      entries: Math.max(this.room, fine / 4),
      work: WORK * level.modes.vectors.length * fine,
    };
    const scratch = new Arena(arena.backend);
    try {
      const guide = yield* decoupled(scratch, level);
      const gauges = yield* this.gauges(scratch, guide);
      // Coarse stencils are wider, and their couplings more varied.
      const way = yield* coarsen(scratch, guide, gauges, this.threshold / 2 ** this.depth++);
      if (way.modes.vectors[0].length === 0 || this.depth > MOST_LEVELS) return undefined;
      let P = yield* way.smoothed(budget.work / 4);
      let projection = P && (yield* project(arena, level, P, budget));
      if (!P || !projection) {
        // Where neighbourhoods grow fast, as in a social graph, smoothing fills the coarse matrix.
        if (P) releaseCsr(scratch, P);
        P = yield* way.plain();
        projection = (yield* project(arena, level, P, UNLIMITED)) as Projection;
      }
      this.room -= entryCount(projection.A);
      return {
        ...projection,
        modes: stageModes(arena, way.modes),
        prolongatorEntries: entryCount(P),
      };
    } finally {
      scratch.dispose();
    }
  }
}

/** Coarsens by smoothed aggregation, in the arena, until the matrix is small enough to factor. */
export function* buildHierarchy(
  arena: Arena,
  problem: Problem,
  { threshold, coarseSize }: Limits,
  keeper: Keeper,
): Work<Hierarchy> {
  let level = yield* finestLevel(arena, problem);
  const finestScale = level.scale;
  const descent = new Descent(arena, problem, threshold);
  const levels: CycleLevel[] = [];
  for (;;) {
    const { A, noise, modes } = level;
    const next = A.rows > coarseSize ? yield* descent.below(level) : undefined;
    const sizes = {
      rows: A.rows,
      entries: entryCount(A),
      prolongatorEntries: next?.prolongatorEntries ?? 0,
    };
    const L = keeper.matrix(arena, level.L);
    levels.push({ ...sizes, L, Q: next && keeper.matrix(arena, next.Q) });
    if (!next) break;
    for (const spent of [A, level.L, next.Q]) releaseCsr(arena, spent);
    arena.release(noise, ...modes.vectors);
    level = { ...next, L: yield* lowerTriangle(arena, next, next.lowerPointers) };
  }

  const scale = keeper.array(arena, finestScale);
  if (level.A.rows > coarseSize) return { scale, levels };
  const noise = level.noise.reduce((sum, value) => sum + 4 * value, 0);
  return { scale, levels, coarsest: yield* factorCoarsest(arena, level.L, noise) };
}
