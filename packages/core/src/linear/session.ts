import { agreeOnOptions } from "../driver/agreement.js";
import type { Run } from "../driver/run.js";
import { asOperator, isArrayLike } from "../operator/input.js";
import type { OperatorLike } from "../operator/types.js";
import { alone } from "../space/communicator.js";
import type { LinearMethod } from "./method.js";
import type { Settings } from "./options.js";
import { prepareMethod } from "./prepared-method.js";
import type { PreparedMethod } from "./prepared-method.js";
import { report } from "./report.js";
import type { SolveResult } from "./result.js";
import { settingsOf } from "./settings.js";
import { Solve } from "./solve.js";
import type { Trial } from "./solve.js";
import { System } from "./system.js";
import type { Use } from "./system.js";

/** A method with its matrix and preconditioner on the kernels, ready for any number of solves. */
export interface Session {
  /** Solves for b. `x0` takes the place of the start in the options. */
  run(b: ArrayLike<number>, x0?: Float64Array): Run<SolveResult>;
  /** Frees the memory. No run may be unfinished. */
  dispose(): void;
}

function* solveFor(
  b: ArrayLike<number>,
  system: System,
  prepared: PreparedMethod,
  settings: Settings,
): Run<SolveResult> {
  const solve = new Solve(system, b, settings);
  try {
    // Without a pace, the driver pauses only after steps.
    const trial = yield* solve.drive(prepared) as Run<Trial>;
    return report(solve, trial, () => system.takeProducts());
  } finally {
    solve.dispose();
  }
}

/**
 * Checks a problem and puts it on the kernels. The caller must dispose of the session.
 *
 * @param size The order of A if it is a bare function.
 */
export function openSession(
  method: LinearMethod,
  A: OperatorLike,
  options?: object,
  size?: number,
  use: Use = { isRepeated: true },
): Session {
  const source = asOperator(A, "A", size);
  const communicator = source.distribution?.communicator ?? alone;
  const settings = agreeOnOptions(communicator, () => settingsOf(method, options));
  const system = new System(source, method, settings, use);
  try {
    const prepared = prepareMethod(system.arena, system, method, settings.preconditioner);
    return {
      run: (b, x0) => solveFor(b, system, prepared, x0 ? { ...settings, x0 } : settings),
      dispose: () => system.dispose(),
    };
  } catch (error) {
    system.dispose();
    throw error;
  }
}

/** One solve from set-up to disposal, as a run that pauses after each step. */
export function* runMethod(
  method: LinearMethod,
  A: OperatorLike,
  b: ArrayLike<number>,
  options?: object,
): Run<SolveResult> {
  const session = openSession(method, A, options, isArrayLike(b) ? b.length : 0, {});
  try {
    return yield* session.run(b);
  } finally {
    session.dispose();
  }
}
