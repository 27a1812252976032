// What the frontal kernels share. Every field is an integer or an array, as `sharedRecord` needs.
import type { Doubles, int, Ints } from "../portable/types.js";
import type { Reals } from "./columns.js";

/**
 * R·A·C = L·D·U with the rows and columns in the order of the pivots. R and C are diagonal, L and Uᵀ
 * are unit lower triangles, and D has blocks of order 1 and 2.
 */
export class FrontalFactors {
  n!: int;
  fronts!: int;
  width!: int;
  /** 2 if Uᵀ is stored, and 1 if it is L or its conjugate. */
  sides!: int;
  /** −1 if U = Lᴴ, and otherwise 1. */
  mirror!: int;

  /** For each variable: its row and column of A, and their scales. */
  rowOrder!: Ints;
  columnOrder!: Ints;
  rowScales!: Doubles;
  columnScales!: Doubles;

  /** For each front: its order, its fully summed variables, and how many of those it eliminated. */
  sizes!: Ints;
  summed!: Ints;
  pivots!: Ints;
  labelAt!: Ints;
  panelAt!: Ints;
  /** The variable of each row of a front, and then, with two sides, that of each column. */
  labels!: Ints;
  panels!: Reals;

  /** For each pivot: how far away the other of its 2×2 block is, or 0. */
  partners!: Ints;
  /** For each pivot: its row of D⁻¹, as the diagonal entry and the one at its partner. */
  inverses!: Doubles;
}

/** A factorization under way. */
export class Elimination extends FrontalFactors {
  /** 1 if every pivot is taken as it comes and must not be negative. */
  definite!: int;
  /** 1 if a pivot is replaced as soon as its row or its column is zero, and 0 if both must be. */
  hasty!: int;

  /** From the analysis, for each front. */
  starts!: Ints;
  children!: Ints;
  siblings!: Ints;
  borderAt!: Ints;
  borders!: Ints;
  blockAt!: Ints;
  /** From the analysis: the step of each variable, and the edges of each step. */
  steps!: Ints;
  edgeAt!: Ints;
  edgeEnds!: Ints;
  sources!: Ints;
  /** The values of A. */
  matrix!: Doubles;
  /** The shift, the tolerances and the determinant, at the positions named below. */
  numbers!: Doubles;

  /** The front in hand, its order, its fully summed variables and its pivots so far. */
  front!: int;
  m!: int;
  p!: int;
  k!: int;
  /** The next column to try as a pivot, and how many have failed in a row. */
  candidate!: int;
  failures!: int;
  /** The pivots of all earlier fronts; and of all pivots, the negative and the replaced. */
  eliminated!: int;
  negative!: int;
  replaced!: int;

  /** What is used of `labels` and `panels`, and the largest front that the buffers below hold. */
  labelTop!: int;
  panelTop!: int;
  labelRoom!: int;
  panelRoom!: int;
  frontRoom!: int;

  blocks!: Reals;
  /** The row of each variable in the front in hand, and that of each row its children pass on. */
  places!: Ints;
  maps!: Ints;
  /** For each pivot of the front in hand: its row of D, laid out as `inverses`. */
  diagonal!: Doubles;
  /** Two columns on trial, and the weights of the earlier columns in one. */
  y!: Doubles;
  z!: Doubles;
  weights!: Doubles;
  /** The packed operands of an update. */
  left!: Reals;
  right!: Reals;
}

export const SHIFT = 0;
/** A column of the scaled matrix that is no larger than this counts as zero. */
export const NEGLIGIBLE = 1;
/** A pivot of a semidefinite matrix that is no more negative than this counts as zero. */
export const NOISE = 2;
/** |det D| is the product times the exponential of the sum. */
export const PRODUCT = 3;
export const LOG_SUM = 4;
/** The size of the smallest pivot of order 1. */
export const SMALLEST = 5;
