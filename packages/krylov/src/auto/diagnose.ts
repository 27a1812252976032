import { asOperator } from "@krylov/core";
import type { Run, SolveResult } from "@krylov/core";
import { csrOperator, hasAdjoint, openSession } from "@krylov/core/internal";
import type { Session } from "@krylov/core/internal";
import { adjointOperator } from "@krylov/operators";
import { emptyRow, leastResidual } from "./inconsistency.js";
import type { Journal, Verdict } from "./journal.js";
import type { Stage } from "./stage.js";
import type { System } from "./system.js";
import { normOf } from "./vectors.js";
import { Watch } from "./watch.js";

const USE_LSTSQ = "Use lstsq for the best fit.";
/** A general plan that ends above this may have let x grow along a null vector, so others follow. */
const NEARLY_EXACT = 1e-11;

/** The plan of a stage for systems with Aᴴ, if the adjoints are known. */
function openAdjoint(system: System, { method, plan, M }: Stage): Session | undefined {
  const A = system.entries ? csrOperator(system.entries) : system.operator;
  if (system.hermitian) return openSession(method, A, { ...plan.options, preconditioner: M });
  const inverse = M && asOperator(M, "preconditioner", A.rows, A.field);
  if (!hasAdjoint(A) || (inverse && !hasAdjoint(inverse))) return undefined;
  const preconditioner = inverse && adjointOperator(inverse);
  return openSession(method, adjointOperator(A), { ...plan.options, preconditioner });
}

function* inconsistency(
  system: System,
  stage: Stage,
  b: ArrayLike<number>,
  journal: Journal,
): Run<Verdict | undefined> {
  const session = openAdjoint(system, stage);
  if (!session) return undefined;
  try {
    const least = yield* leastResidual(system, b, journal.target(), function* (c, rtol) {
      if (journal.interruption()) return undefined;
      const target = rtol * normOf(c);
      const watch = new Watch(stage.plan.patience ?? system.size, () => target);
      const result = yield* journal.follow(session.run(c, { rtol }), watch, journal.best);
      return result.relativeResidual <= Math.sqrt(rtol) ? result.x : undefined;
    });
    if (least === undefined) return undefined;
    const advice = `A is singular to working precision and b is not in its range: the relative residual cannot go below ${least.toExponential(1)}. ${USE_LSTSQ}`;
    return { status: "inconsistent", advice };
  } finally {
    session.dispose();
  }
}

/**
 * Finds out whether a plan failed for a reason that no other plan can cure.
 *
 * @param stalled The plan was no longer gaining, as opposed to gaining too slowly.
 */
export function* diagnose(
  system: System,
  stage: Stage,
  b: ArrayLike<number>,
  journal: Journal,
  result: SolveResult,
  stalled: boolean,
): Run<Verdict | undefined> {
  if (system.operator.distribution || result.status === "non-finite") return undefined;
  const target = journal.target();
  const row = system.entries && emptyRow(system.entries, b, target);
  if (row !== undefined) {
    const advice = `Row ${row} of A is zero, and that entry of b is not. ${USE_LSTSQ}`;
    return { status: "inconsistent", advice };
  }

  const level = system.roundingLevel(result.x);
  const isRounding = level > 10 * target && result.residualNorm <= 4 * level;
  const advice = "What is left of the residual is rounding error. Loosen rtol.";
  const rounding: Verdict = { status: "stagnation", advice };
  if (isRounding && result.relativeResidual < NEARLY_EXACT) return rounding;
  const verdict = stalled ? yield* inconsistency(system, stage, b, journal) : undefined;
  const isDefinite = stage.method.requires.definite && result.status !== "indefinite-matrix";
  const isSmall = result.relativeResidual < Math.sqrt(NEARLY_EXACT);
  return verdict ?? (isRounding && isDefinite && isSmall ? rounding : undefined);
}
