import { asOperator } from "@krylov/core";
import type { Work } from "@krylov/core";
import { hasAdjoint, timesPower } from "@krylov/core/internal";
import type { ScaledPoint, Solve, Trial } from "@krylov/core/internal";
import { solveAside } from "./aside.js";
import { emptyRow, findObstruction } from "./inconsistency.js";
import type { AdjointSolve, Obstruction } from "./inconsistency.js";
import type { Candidate, Task } from "./plan.js";
import type { AttemptRecord, Verdict } from "./record.js";
import { roundingLevel } from "./rounding.js";

const USE_LSTSQ = "Use lstsq for the best fit.";
/** A general plan that ends above this may have let x grow along a null vector, so others follow. */
const NEARLY_EXACT = 1e-11;

/** The solution for the part of b that A can reach, which is what a slightly inconsistent b stands for. */
function* usable(
  solve: Solve,
  trial: Trial,
  patience: number,
  { y, overlap }: Obstruction,
): Work<Trial | undefined> {
  const { domain, system, bNorm } = solve;
  const c = solve.b.map((value, k) => value - bNorm * overlap * y[k]);
  const rtol = Math.max(trial.job.goal.target / bNorm, 1e-13);
  const found = yield* solveAside(system, trial, { c, rtol, patience });
  if (!(found.relativeResidual < 1e-3)) return undefined;
  const x = domain.from(found.x.map((value) => timesPower(value, system.exponent)));
  const point = trial.job.goal.measure(x, false);
  const isSane =
    point.residualNorm <= bNorm && roundingLevel(solve, x) <= 1e-3 * point.residualNorm;
  return isSane ? { ...trial, point } : undefined;
}

function* inconsistency(
  solve: Solve,
  task: Task,
  plan: Candidate,
  trial: Trial,
): Work<Verdict | undefined> {
  const { A, matrices } = task;
  const system = matrices.withAdjoint;
  const { preconditioner } = trial.prepared;
  const patience = Math.max(plan.patience ?? A.rows, solve.monitor.iterations);
  const adjoint = !matrices.isHermitian;
  const inverse = preconditioner && asOperator(preconditioner, "preconditioner", A.rows, A.field);
  if (!system || (adjoint && inverse && !hasAdjoint(inverse))) return undefined;
  const solveAdjoint: AdjointSolve = function* (c, rtol) {
    const found = yield* solveAside(system, trial, { c, rtol, patience, adjoint });
    return found.relativeResidual <= Math.sqrt(rtol) ? found.x : undefined;
  };
  const obstruction = yield* findObstruction(
    matrices,
    system,
    solve.b.slice(),
    trial.job.goal.target / solve.bNorm,
    solveAdjoint,
  );
  if (!obstruction) return undefined;
  const least = Math.abs(obstruction.overlap).toExponential(1);
  const advice = `A is singular to working precision and b is not in its range: the relative residual cannot go below ${least}. ${USE_LSTSQ}`;
  return {
    status: "inconsistent",
    advice,
    trial: yield* usable(solve, trial, patience, obstruction),
  };
}

/** Finds out whether a plan stalled for a reason that no other plan can cure. */
export function* diagnose(
  { solve, latest }: AttemptRecord,
  task: Task,
  plan: Candidate,
): Work<Verdict | undefined> {
  const trial = latest as Trial;
  const { point, ending, job, prepared } = trial;
  if (task.A.distribution || ending?.status === "non-finite") return undefined;
  const { target } = job.goal;
  const entries = task.matrices.entries();
  const row = entries && emptyRow(entries, solve.b, target);
  if (row !== undefined) {
    const advice = `Row ${row} of A is zero, and that entry of b is not. ${USE_LSTSQ}`;
    return { status: "inconsistent", advice };
  }
  // The next plan needs no definite matrix, and can tell more.
  if (ending?.status.startsWith("indefinite")) return undefined;

  const level = roundingLevel(solve, point.x);
  const isRounding =
    (point as ScaledPoint).isRounding ?? (level > 10 * target && point.residualNorm <= 4 * level);
  const reached = Math.min(point.residualNorm / solve.bNorm, point.scaledResidual ?? Infinity);
  const advice = "What is left of the residual is rounding error. Loosen rtol.";
  const rounding: Verdict = { status: "stagnation", advice };
  if (isRounding && reached < NEARLY_EXACT) return rounding;
  const verdict = yield* inconsistency(solve, task, plan, trial);
  const isTrusted = prepared.method.requires.definite || prepared.traits?.inverse === "complete";
  return (
    verdict ?? (isRounding && isTrusted && reached < Math.sqrt(NEARLY_EXACT) ? rounding : undefined)
  );
}
