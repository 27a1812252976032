import type { CsrData } from "@krylov/core";
import { findEntry } from "@krylov/core/internal";
import { keepCsr } from "@krylov/kernels/triangular";
import type { TriangularFactors } from "@krylov/kernels/triangular";
import { aggregate, nodeGraph, strongCouplings } from "./aggregate.js";
import { factorCoarsest } from "./coarsest.js";
import { galerkin } from "./galerkin.js";
import { toJacobiStep, withoutWeakCouplings } from "./smooth.js";
import { tentativeProlongator } from "./tentative.js";
import type { Modes } from "./tentative.js";

/** A matrix scaled to a unit diagonal, and the prolongator from the next level if there is one. */
export interface Level {
  readonly A: CsrData;
  readonly P?: CsrData;
}

export interface Hierarchy {
  /** The finest matrix is scale∘A∘scale. */
  readonly scale: Float64Array;
  readonly levels: readonly Level[];
  /** The factors of the last level. Without them it had no couplings to coarsen, and is smoothed. */
  readonly coarsest?: TriangularFactors;
  readonly replacedPivots: number;
}

export interface Coarsening {
  readonly threshold: number;
  readonly coarseSize: number;
}

/** The levels together may hold this many times the entries of A before smoothing is given up. */
const COMPLEXITY = 2;
/** The multiplications that a coarse matrix may take, for each mode and entry of A. Grids take 3 to 12. */
const WORK = 48;
const MOST_LEVELS = 30;

/** 1/√diag(A), or `otherwise` where the diagonal is at most `floor(i)`. */
export function unitScale(
  A: CsrData,
  floor: (i: number) => number,
  otherwise: number,
): Float64Array {
  const scale = new Float64Array(A.rows).fill(otherwise);
  for (let i = 0; i < A.rows; i++) {
    const k = findEntry(A, i, i);
    if (k >= 0 && A.values[k] > floor(i)) scale[i] = 1 / Math.sqrt(A.values[k]);
  }
  return scale;
}

/** Multiplies the columns, and the rows too if `rowScale` is given, in place. */
export function rescale(A: CsrData, columnScale: Float64Array, rowScale?: Float64Array): CsrData {
  const { rowPointers, columnIndices, values } = A;
  for (let i = 0; i < A.rows; i++) {
    const factor = rowScale ? rowScale[i] : 1;
    for (let k = rowPointers[i]; k < rowPointers[i + 1]; k++) {
      values[k] = values[k] * factor * columnScale[columnIndices[k]];
    }
  }
  return A;
}

function rescaleModes({ nodeStarts, vectors }: Modes, scale: Float64Array): Modes {
  const divided = (v: Float64Array): Float64Array => {
    const result = new Float64Array(v.length);
    let largest = Number.MIN_VALUE;
    for (let i = 0; i < v.length; i++) {
      if (scale[i] > 0) largest = Math.max(largest, Math.abs((result[i] = v[i] / scale[i])));
    }
    for (let i = 0; i < v.length; i++) result[i] /= largest;
    return result;
  };
  return { nodeStarts, vectors: vectors.map(divided) };
}

/** The rounding error on the diagonal of PᵀAP, from that on the diagonal of A. */
export function propagate(noise: Float64Array, P: CsrData): Float64Array {
  const coarse = new Float64Array(P.cols);
  for (let i = 0; i < P.rows; i++) {
    for (let k = P.rowPointers[i]; k < P.rowPointers[i + 1]; k++) {
      coarse[P.columnIndices[k]] += P.values[k] * P.values[k] * noise[i];
    }
  }
  return coarse;
}

/** Coarsens a real symmetric matrix by smoothed aggregation until it is small enough to factor. */
export function buildHierarchy(
  input: CsrData,
  fineModes: Modes,
  { threshold, coarseSize }: Coarsening,
  fineNoise: Float64Array = new Float64Array(input.rows).fill(Number.EPSILON),
): Hierarchy {
  const scale = unitScale(input, () => 0, 1);
  let A = rescale({ ...input, values: input.values.slice() }, scale, scale);
  let modes = rescaleModes(fineModes, scale);
  let noise = fineNoise;
  let room = (COMPLEXITY - 1) * A.values.length;
  const levels: Level[] = [];

  while (A.rows > coarseSize && levels.length < MOST_LEVELS) {
    const graph = nodeGraph(A, modes.nodeStarts);
    // Coarse stencils are wider, and their couplings more varied.
    const strong = strongCouplings(graph, threshold / 2 ** levels.length);
    const { T, coarse } = tentativeProlongator(aggregate(graph, strong), modes);
    if (T.cols === 0 || (T.cols === A.rows && graph.rows === coarse.nodeStarts.length - 1)) break;

    // Dropped couplings can be made up for on the diagonal for one mode only.
    const scalar = graph === A && modes.vectors.length === 1;
    const filtered = scalar ? withoutWeakCouplings(A, strong, modes.vectors[0]) : keepCsr(A);
    const { P, next } = galerkin(A, T, toJacobiStep(filtered, A.rows / graph.rows), {
      entries: Math.max(room, input.values.length / 4),
      work: WORK * modes.vectors.length * input.values.length,
    });
    room -= next.values.length;

    // An aggregate that covers a floating part has no energy but rounding, and is scaled to zero.
    const error = propagate(noise, P);
    const coarseScale = unitScale(next, (i) => 64 * error[i], 0);
    levels.push({ A, P: rescale(P, coarseScale) });
    A = rescale(next, coarseScale, coarseScale);
    modes = rescaleModes(coarse, coarseScale);
    noise = error.map((value, i) => value * coarseScale[i] ** 2);
  }

  levels.push({ A });
  if (A.rows > coarseSize) return { scale, levels, replacedPivots: 0 };
  const { factors, replacedPivots } = factorCoarsest(
    A,
    noise.reduce((sum, value) => sum + 4 * value, 0),
  );
  return { scale, levels, coarsest: factors, replacedPivots };
}
