// The tests by which nonlinearGcg keeps a step without a search.
import { KrylovError } from "@krylov/core";
import type { NonlinearContext, Vector } from "@krylov/core";
import type { Sample } from "./line-search/wolfe.js";

/** A test that a step has not raised f. */
export type SafeguardTest = "value" | "slope" | "curvature";

/** How {@link nonlinearGcg} is kept from raising f. */
export interface SafeguardOptions {
  /**
   * A step is kept if it passes the test, or any of a list; otherwise, and at the start of a cycle, the
   * line is searched. `"exact"` always searches and `"none"` never. The default is `"value"`, which
   * is `"slope"` if f is unknown.
   */
  safeguard: SafeguardTest | readonly SafeguardTest[] | "exact" | "none";
  /** For `"curvature"`: an upper bound on the eigenvalues of the Jacobian, everywhere. */
  curvatureBound: number | undefined;
}

/** Whether the trial along p may be kept, given f and its slope before the step. */
export type StepTest = (p: Vector, value: number, slope: number, trial: Sample) => boolean;

export function stepTest(
  { space, hasValue, exponent }: NonlinearContext,
  { safeguard, curvatureBound }: SafeguardOptions,
): StepTest {
  const bySlope: StepTest = (_p, _value, _slope, trial) => trial.slope <= 0;
  const bound = (curvatureBound ?? NaN) * 2 ** -exponent;
  const tests: Record<SafeguardTest, StepTest> = {
    slope: bySlope,
    value: hasValue ? (_p, value, _slope, trial) => trial.value <= value : bySlope,
    // Lemma 3 has a lower bound on the eigenvalues here, with which every step would pass.
    curvature: (p, _value, slope, trial) => trial.step * bound * space.dot(p, p) < -2 * slope,
  };
  if (safeguard === "exact" || safeguard === "none") return () => false;
  const names = typeof safeguard === "string" ? [safeguard] : Array.from(safeguard);
  if (!names.every((name) => Object.hasOwn(tests, name))) {
    const message = 'A list of safeguards may hold only "value", "slope" and "curvature".';
    throw new KrylovError("invalid-option", message, { option: "safeguard" });
  }
  if (names.includes("curvature") && curvatureBound === undefined) {
    const message =
      'The safeguard "curvature" needs curvatureBound, an upper bound on the eigenvalues of the Jacobian.';
    throw new KrylovError("invalid-option", message, { option: "curvatureBound" });
  }
  return (p, value, slope, trial) =>
    Number.isFinite(trial.slope) && names.some((name) => tests[name](p, value, slope, trial));
}
