import { withArena } from "@krylov/core";
import type { Arena, CsrData } from "@krylov/core";
import { runToEnd } from "@krylov/core/internal";
import { stageCsr } from "@krylov/kernels/sparse";
import {
  buildHierarchy,
  diagonalOf,
  Keeper,
  stageModes,
  toCoarseScale,
} from "@krylov/preconditioners/internal";
import type { Hierarchy, Limits, Modes } from "@krylov/preconditioners/internal";
import { gatherAll, gatherMatrix } from "../gather.js";
import { atGhosts } from "../part.js";
import type { Part } from "../part.js";
import { coarsen } from "./coarsen.js";
import type { Problem } from "./coarsen.js";

/** A matrix scaled as {@link smootherScale} says, and the prolongator from the next level. */
export interface Level {
  readonly A: Part;
  /** The entries of A on all ranks. */
  readonly entries: number;
  readonly P?: Part;
}

export interface DistributedHierarchy {
  /** The finest matrix is scale∘A∘scale. */
  readonly scale: Float64Array;
  readonly levels: readonly Level[];
  /** The serial hierarchy of the last level, which every rank holds. Without it, that level is smoothed. */
  readonly gathered?: Hierarchy;
}

/** A level with so few unknowns, or so few for each rank, costs more in messages than in arithmetic. */
const FEW_ROWS = 2000;
const FEW_ROWS_PER_RANK = 20;
/** A level is not worth having if it keeps more than this share of the unknowns. */
const STALLED = 0.9;
/** Where coarsening has stalled, a level is gathered if it has at most this many entries. */
const MOST_GATHERED = 2 ** 24;
/** As in serial: the entries of all levels over those of A, and the multiplications for each entry and mode. */
const COMPLEXITY = 2;
const WORK = 48;

export const entriesOfPart = ({ channel, own, coupling }: Part): number =>
  channel.total(own.values.length + coupling.values.length);

export function diagonalOfPart({ own }: Part): Float64Array {
  return withArena((arena) => runToEnd(diagonalOf(arena, stageCsr(arena, own))).diagonal.slice());
}

function rescale(A: CsrData, columnScale: Float64Array, rowScale?: Float64Array): void {
  const { rowPointers, columnIndices, values } = A;
  for (let i = 0; i < A.rows; i++) {
    const factor = rowScale ? rowScale[i] : 1;
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      values[k] = values[k] * factor * columnScale[columnIndices[k]];
    }
  }
}

/** Multiplies the columns, and the rows too if `rowScale` is given, in place. All ranks call it. */
function rescalePart(A: Part, columnScale: Float64Array, rowScale?: Float64Array): void {
  rescale(A.own, columnScale, rowScale);
  const borderScale = rowScale && Float64Array.from(A.borderRows, (row) => rowScale[row]);
  rescale(
    A.coupling,
    atGhosts(A, (j) => columnScale[j]),
    borderScale,
  );
}

/**
 * Turns 1/√diag(A) into 1/√D, in place, for the diagonal D of the smoother. Each rank sweeps its own
 * block, which converges if 2D − diag(A) − C is positive definite for the couplings C between ranks.
 * So D is raised in rows where those are large (Baker, Falgout, Kolev and Yang, 2011).
 */
function smootherScale(A: Part, scale: Float64Array): Float64Array {
  const { rowPointers, columnIndices, values } = A.coupling;
  const ghostScale = atGhosts(A, (j) => scale[j]);
  A.borderRows.forEach((row, i) => {
    let sum = 0;
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      sum += Math.abs(values[k]) * scale[row] * ghostScale[columnIndices[k]];
    }
    scale[row] /= Math.sqrt(Math.max(1, 2 / 3 + sum / 2));
  });
  return scale;
}

/** Divides v by the scale in place, and returns its largest size. */
function divide(v: Float64Array, scale: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < v.length; i++) {
    v[i] = scale[i] > 0 ? v[i] / scale[i] : 0;
    if (Math.abs(v[i]) > largest) largest = Math.abs(v[i]);
  }
  return largest;
}

function multiply(v: Float64Array, factor: number): void {
  for (let i = 0; i < v.length; i++) v[i] *= factor;
}

/** Replaces each positive diagonal entry d by 1/√d, and any other by 1. */
function toUnitScale(diagonal: Float64Array): Float64Array {
  for (let i = 0; i < diagonal.length; i++)
    diagonal[i] = diagonal[i] > 0 ? 1 / Math.sqrt(diagonal[i]) : 1;
  return diagonal;
}

/** Scales A and its modes in place. Each mode gets a largest entry of 1. */
function scaleLevel(A: Part, modes: Modes, scale: Float64Array): Modes {
  rescalePart(A, scale, scale);
  for (const v of modes.vectors) multiply(v, 1 / (A.channel.max(divide(v, scale)) || 1));
  return modes;
}

function gatherHierarchy({ A, modes, noise }: Problem, limits: Limits): Hierarchy {
  const { channel, offsets } = A;
  const gatherStarts = (starts: Int32Array): Int32Array => {
    const ends = new Float64Array(starts.subarray(1)).map((end) => offsets[channel.rank] + end);
    return Int32Array.from([0, ...gatherAll(channel, ends)]);
  };
  const nodeStarts = modes.nodeStarts && gatherStarts(modes.nodeStarts);
  const vectors = modes.vectors.map((v) => gatherAll(channel, v));
  const whole = { A: gatherMatrix(A), noise: gatherAll(channel, noise) };
  return withArena((arena) => {
    const problem = { ...whole, modes: stageModes(arena, { nodeStarts, vectors }) };
    return runToEnd(buildHierarchy(arena, problem, limits, new Keeper()));
  });
}

/**
 * Coarsens a real symmetric matrix across the ranks until each can hold it. It scales that matrix in
 * place. All ranks call it.
 */
export function buildDistributedHierarchy(
  fine: Part,
  modes: Modes,
  { threshold, coarseSize }: Limits,
  home?: Arena,
): DistributedHierarchy {
  const { channel } = fine;
  const fewRows = Math.max(coarseSize, FEW_ROWS, FEW_ROWS_PER_RANK * channel.size);
  const rowsOf = (A: Part): number => A.offsets[channel.size];
  const fineEntries = entriesOfPart(fine);
  const scale = smootherScale(fine, toUnitScale(diagonalOfPart(fine)));
  const noise = new Float64Array(scale.length).fill(Number.EPSILON);
  let problem: Problem = { A: fine, modes: scaleLevel(fine, modes, scale), noise, home };
  let entries = fineEntries;
  let room = (COMPLEXITY - 1) * fineEntries;
  const levels: Level[] = [];

  for (; rowsOf(problem.A) > fewRows; threshold /= 2) {
    const next = coarsen(problem, threshold, STALLED * rowsOf(problem.A), {
      entries: Math.max(room, fineEntries / 4),
      work: WORK * modes.vectors.length * fineEntries,
    });
    if (!next) break;
    levels.push({ A: problem.A, entries, P: next.P });
    entries = entriesOfPart(next.A);
    room -= entries;

    // An aggregate that covers a floating part has no energy but rounding, and is scaled to zero.
    const coarseScale = smootherScale(
      next.A,
      toCoarseScale(diagonalOfPart(next.A), next.noise.slice()),
    );
    rescalePart(next.P, coarseScale);
    for (let i = 0; i < coarseScale.length; i++) next.noise[i] *= coarseScale[i] * coarseScale[i];
    problem = {
      A: next.A,
      modes: scaleLevel(next.A, next.modes, coarseScale),
      noise: next.noise,
      home,
    };
  }

  levels.push({ A: problem.A, entries });
  if (rowsOf(problem.A) > fewRows && entries > MOST_GATHERED) return { scale, levels };
  return { scale, levels, gathered: gatherHierarchy(problem, { threshold, coarseSize }) };
}
