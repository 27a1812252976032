import type { SpaceOperator, Work } from "@krylov/core";
import { Solve } from "@krylov/core/internal";
import type { Settings, SystemData, Trial } from "@krylov/core/internal";
import { PlanPace } from "./pace.js";

/** The options of the caller that a further solve must not inherit. */
const UNSET = [
  "x0",
  "out",
  "atol",
  "errorEstimate",
  "errorTolerance",
  "onIteration",
  "history",
  "signal",
  "maxIterations",
];

/** What a further solve is asked for. */
export interface Question {
  /** The right-hand side, for the caller's matrix. */
  readonly c: Float64Array;
  readonly rtol: number;
  readonly patience: number;
  /** Solve with Aᴴ. */
  readonly adjoint?: boolean;
}

/**
 * Solves for another right-hand side with the method of a trial, in order to judge that trial. Its steps
 * are not the caller's, so they appear as pauses.
 */
export function* solveAside(
  system: SystemData,
  { prepared, settings }: Trial,
  { c, rtol, patience, adjoint }: Question,
): Work<{ x: Float64Array; relativeResidual: number }> {
  const turned = (A?: SpaceOperator): SpaceOperator | undefined => (adjoint ? A?.adjoint : A);
  const { exponent, norm, source, shift } = system;
  const scales = adjoint ? undefined : system.scales;
  const options: Settings = { ...settings, rtol };
  for (const option of UNSET) options[option] = undefined;
  const solve = new Solve(
    { A: turned(system.A) as SpaceOperator, exponent, norm, source, shift, scales },
    c,
    options,
  );
  const work = solve.drive(
    { ...prepared, M: turned(prepared.M) },
    { pace: new PlanPace({ patience }) },
  );
  try {
    let next = work.next();
    for (; !next.done; next = work.next()) yield { phase: "checking", share: 0 };
    const { x, residualNorm } = next.value.point;
    return { x: solve.toArray(x), relativeResidual: residualNorm / solve.bNorm || 0 };
  } finally {
    work.return(undefined as never);
    solve.dispose();
  }
}
