// The choice of pivots: threshold tests as in Duff and Reid (1983). A column that has no safe pivot
// among the fully summed rows is left to the parent front, where more of its rows are fully summed.
import { larger, least, most } from "../portable/types.js";
import type { Doubles, int } from "../portable/types.js";
import { largest } from "./columns.js";
import {
  determinantIm,
  determinantRe,
  fetchColumn,
  imaginary,
  replacePivot,
  takePair,
  takePivot,
} from "./eliminate.js";
import { NEGLIGIBLE, NOISE } from "./state.js";
import type { Elimination } from "./state.js";
import { swapColumns, swapRows, swapSymmetric, swapTrial } from "./swap.js";

/** The pivots between two updates of the rest of the panel. */
export const BATCH = 32;
/** A pivot is safe if it is at least this share of the largest entry in its column, */
const THRESHOLD = 0.01;
/** or if it adds no more than this to any entry of the scaled matrix, as in a definite one. */
const GROWTH = 16.0;
/** A negative pivot up to this size may be rounding that earlier pivots have magnified; see rank.ts. */
const DOUBTFUL = 1e-3;

function sizeAt(y: Doubles, i: int, width: int): number {
  return larger(Math.abs(y[width * i]), Math.abs(imaginary(y, i, width)));
}

/** The largest entry of a column on trial outside rows c and r. */
function largestBeside(f: Elimination, y: Doubles, c: int, r: int): number {
  const width = f.width;
  const below = largest(y, width * (most(c, r) + 1), width * f.m);
  if (c === f.k && r === c) return below;
  const above = largest(y, width * f.k, width * least(c, r));
  const between = largest(y, width * (least(c, r) + 1), width * most(c, r));
  return larger(below, larger(above, between));
}

/** The fully summed row, other than c, with the largest entry of y; or c if there is none. */
function bestRow(f: Elimination, c: int): int {
  let best = c;
  let size = 0.0;
  for (let i = f.k; i < f.p; i++) {
    if (i === c || sizeAt(f.y, i, f.width) <= size) continue;
    best = i;
    size = sizeAt(f.y, i, f.width);
  }
  return best;
}

function isSafe(f: Elimination, pivot: number, column: number, row: number): boolean {
  if (!(pivot > f.numbers[NEGLIGIBLE])) return false;
  return pivot >= THRESHOLD * column || column * row <= GROWTH * pivot;
}

/** Cholesky's step. It fails only if the matrix is not semidefinite. */
function tryDefinite(f: Elimination, first: int): boolean {
  const k = f.k;
  fetchColumn(f, 0, k, first, f.y);
  const pivot = f.y[f.width * k];
  if (pivot > f.numbers[NEGLIGIBLE]) {
    takePivot(f, f.y, f.y);
    return true;
  }
  const column = largestBeside(f, f.y, k, k);
  if (!(pivot >= -f.numbers[NOISE] && column * column <= GROWTH * f.numbers[NOISE])) {
    const isDoubtful = pivot >= -DOUBTFUL && isSafe(f, -pivot, column, column);
    if (isDoubtful) takePivot(f, f.y, f.y);
    return isDoubtful;
  }
  // If every such pivot is replaced, its column may be large, and would make the later ones overflow.
  if (f.numbers[NOISE] === Infinity) for (let i = f.width * k; i < f.width * f.m; i++) f.y[i] = 0;
  replacePivot(f);
  return true;
}

/** Whether every entry of [y z]·D⁻¹ is within the threshold, for D in rows c and r. */
function isSafePair(f: Elimination, c: int, r: int): boolean {
  const width = f.width;
  const re = determinantRe(f.y, f.z, c, r, width);
  const determinant = larger(Math.abs(re), Math.abs(determinantIm(f.y, f.z, c, r, width)));
  const a = sizeAt(f.y, c, width);
  const b = sizeAt(f.y, r, width);
  const d = sizeAt(f.z, r, width);
  if (!(determinant > larger(a * d, b * b) / 4)) return false;
  if (determinant <= f.numbers[NEGLIGIBLE] * larger(b, larger(a, d))) return false;
  const inY = largestBeside(f, f.y, c, r);
  const inZ = largestBeside(f, f.z, c, r);
  return THRESHOLD * larger(d * inY + b * inZ, b * inY + a * inZ) <= determinant;
}

/** Tries column c of a symmetric front alone, then its strongest neighbour, then the two together. */
function trySymmetric(f: Elimination, c: int, first: int, forced: boolean): boolean {
  const k = f.k;
  fetchColumn(f, 0, c, first, f.y);
  const pivot = sizeAt(f.y, c, f.width);
  const column = largestBeside(f, f.y, c, c);
  const safe = isSafe(f, pivot, column, column);
  if (safe || forced || larger(pivot, column) <= f.numbers[NEGLIGIBLE]) {
    swapSymmetric(f, k, c);
    if (safe) takePivot(f, f.y, f.y);
    else replacePivot(f);
    return true;
  }
  const r = bestRow(f, c);
  if (r === c) return false;
  fetchColumn(f, 0, r, first, f.z);
  const beside = largestBeside(f, f.z, r, r);
  if (isSafe(f, sizeAt(f.z, r, f.width), beside, beside)) {
    swapSymmetric(f, k, r);
    takePivot(f, f.z, f.z);
    return true;
  }
  if (!isSafePair(f, c, r)) return false;
  swapSymmetric(f, k, c);
  swapSymmetric(f, k + 1, r === k ? c : r);
  takePair(f);
  return true;
}

/** Tries the diagonal entry of column c of a front with two sides, then its largest. */
function tryGeneral(f: Elimination, c: int, first: int, forced: boolean): boolean {
  const k = f.k;
  const width = f.width;
  fetchColumn(f, 0, c, first, f.y);
  fetchColumn(f, 1, c, first, f.z);
  const column = largest(f.y, width * k, width * f.m);
  const row = largest(f.z, width * k, width * f.m);
  // A zero column is sure to use up no needed equation only if it waits for a zero row.
  const size = f.hasty === 1 ? Math.min(column, row) : larger(column, row);
  const isZero = forced || size <= f.numbers[NEGLIGIBLE];
  let r = c;
  if (!isZero && !isSafe(f, sizeAt(f.y, c, width), column, row)) {
    r = bestRow(f, c);
    if (!isSafe(f, sizeAt(f.y, r, width), column, Infinity)) return false;
    fetchColumn(f, 1, r, first, f.z);
  }
  if (c !== k) swapColumns(f, k, c);
  if (r !== k) swapRows(f, k, r);
  swapTrial(f.z, k, c, width);
  swapTrial(f.y, k, r, width);
  if (isZero) replacePivot(f);
  else takePivot(f, f.y, f.z);
  return true;
}

/** Whether the front in hand has columns left that may give a pivot. A root must use them all. */
export function hasCandidates(f: Elimination): boolean {
  return f.k < f.p && (f.failures < f.p - f.k || f.m === f.p);
}

/** Takes up to a batch of pivots. Returns false if a matrix that must be semidefinite is not. */
export function pivotBatch(f: Elimination): boolean {
  const first = f.k;
  for (let tries = 0; tries < 4 * BATCH && f.k < first + BATCH && hasCandidates(f); tries++) {
    if (f.definite === 1) {
      if (!tryDefinite(f, first)) return false;
      continue;
    }
    const c = f.candidate < f.k || f.candidate >= f.p ? f.k : f.candidate;
    const forced = f.failures >= f.p - f.k;
    const found =
      f.sides === 1 ? trySymmetric(f, c, first, forced) : tryGeneral(f, c, first, forced);
    f.failures = found && !forced ? 0 : f.failures + 1;
    f.candidate = c + 1;
  }
  return true;
}
