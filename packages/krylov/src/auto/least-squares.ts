import { createRandom } from "@krylov/core";
import type { LinearOperator, Preconditioner } from "@krylov/core";
import { DEFAULT_RTOL, widthOf } from "@krylov/core/internal";
import { lsqr } from "@krylov/least-squares";
import { columnScaling } from "@krylov/preconditioners";
import { nameOf } from "./plan.js";
import type { Candidate, Plans, Task } from "./plan.js";

/** Rows or columns whose lengths differ by more than this are worth scaling. */
const UNEVEN = 100;

/** Beyond this, a test relative to ‖A‖ hardly sees the short columns. */
const HIDDEN = 1e4;

/** The steps that a trial, or a plan that scales, may take. */
const TRIAL_STEPS = 2000;

/**
 * Whether LSQR recovers a random x from A·x. Any null vector of A would be missing from the answer, so
 * success shows that the solution is unique and that scaling the columns cannot change it.
 */
function hasFullColumnRank(A: LinearOperator, scaling: Preconditioner): boolean {
  const ones = new Float64Array(widthOf(A.field) * A.cols).fill(1);
  const squares = new Float64Array(ones.length);
  scaling.apply(ones, squares);
  const units = squares.map(Math.sqrt);
  const { normal } = createRandom();
  const x = units.map((unit) => unit * normal());
  const b = new Float64Array(widthOf(A.field) * A.rows);
  A.apply(x, b);
  if (!b.every(Number.isFinite)) return false;
  const found = lsqr(A, b, { preconditioner: scaling, rtol: 1e-13, maxIterations: TRIAL_STEPS }).x;
  return x.every((entry, j) => Math.abs(found[j] - entry) <= 1e-6 * units[j]);
}

/**
 * For uneven columns that must not be scaled. The caller's test would pass as soon as the long ones are
 * fitted, so this one is as much tighter as the short ones are shorter.
 */
function tighterPlan({ options }: Task, spread: number): Candidate | undefined {
  const rtol = (options.rtol as number | undefined) ?? DEFAULT_RTOL;
  // A caller who limits the steps must not miss the test that was asked for.
  if (spread <= HIDDEN || (options.errorTolerance ?? options.maxIterations) !== undefined)
    return undefined;
  return {
    method: "lsqr",
    preconditioner: "none",
    options: { rtol: rtol / spread, maxIterations: TRIAL_STEPS },
    reason: "the columns of A differ in length and may be dependent, so the test is tighter",
  };
}

/** A plan for columns or rows of very different lengths, which keeps the shortest solution. */
function unevenPlan(task: Task): Candidate | undefined {
  const { A, options } = task;
  // Where stopping early is what regularizes, a preconditioner would change the answer.
  if (!A.toCsr || A.distribution || options.noiseNorm !== undefined) return undefined;
  const damp = (options.damp as number | undefined) ?? 0;
  const isWide = A.rows < A.cols;
  const wantsError = options.errorEstimate === true || options.errorTolerance !== undefined;
  if (isWide && (damp > 0 || wantsError)) return undefined;
  const scaling = columnScaling(A, { approximates: isWide ? "AAᴴ" : "AᴴA", damp });
  const { spread } = scaling.info;
  if (!(spread > UNEVEN)) return undefined;
  if (!isWide && !hasFullColumnRank(A, scaling)) return tighterPlan(task, spread);

  const common = { preconditioner: "columnScaling", build: () => scaling };
  // Scaling rows changes which fit is best, but not the solutions of a system that has some.
  return isWide
    ? {
        ...common,
        method: "craig",
        options: { maxIterations: TRIAL_STEPS },
        reason: "A is wide, and its rows differ in length",
      }
    : {
        ...common,
        method: "lsqr",
        reason: "the columns of A differ in length, and a trial showed them independent",
      };
}

/** The plans for a fit. Unless the caller brings a preconditioner, each of them ends at the shortest solution. */
export function* leastSquaresPlans(task: Task): Plans {
  const { A, preconditioner = "none", budget } = task;
  const name = nameOf(preconditioner);
  const kept = { preconditioner: name, keepsCallers: true };
  if ((preconditioner as Partial<Preconditioner>).approximates === "AAᴴ") {
    yield { ...kept, method: "craig", reason: "the preconditioner approximates AAᴴ" };
    return undefined;
  }

  const first = task.preconditioner ? undefined : unevenPlan(task);
  if (first) yield first;

  const rank = Math.min(A.rows, A.cols);
  const basisFits = 8 * widthOf(A.field) * (name === "none" ? 1 : 2) * A.cols * rank <= budget;
  const options = basisFits ? { maxIterations: Math.max(5000, 10 * rank) } : undefined;
  const result = yield { ...kept, method: "lsqr", options, reason: "it suits any shape and rank" };
  if (!basisFits || (result?.status !== "max-iterations" && result?.status !== "stagnation"))
    return "If A has full column rank, try the preconditioner incompleteQr; if it is ill-posed, give damp or noiseNorm.";
  yield {
    ...kept,
    method: "lsqr",
    options: { reorthogonalization: "one-sided" },
    reason: "rounding delayed lsqr, and an orthogonal basis fits in memory",
  };
  return "If the problem is ill-posed, give damp or noiseNorm.";
}
