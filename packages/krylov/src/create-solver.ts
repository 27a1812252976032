import { asOperator, KrylovError } from "@krylov/core";
import type { LinearOperator, LinearOptions, OperatorLike, Run, SolveResult } from "@krylov/core";
import { leastSquaresOptions, runToEnd, solverOptions } from "@krylov/core/internal";
import type { Session } from "@krylov/core/internal";
import { columnsOf } from "@krylov/dense/internal";
import { optionsOf } from "./call-options.js";
import type { LstsqOptions, SolveOptions } from "./options.js";
import { registry } from "./registry.js";
import type { LinearKind } from "./request.js";
import { snapshot } from "./snapshot.js";
import { open } from "./solve.js";
import type { WithAttempts } from "./solve.js";

/** The options that may change from one right-hand side to the next. */
export type RepeatOptions = Omit<LinearOptions, "preconditioner">;

/** Right-hand sides: a list of vectors, or the columns of a dense matrix. */
export type RightHandSides =
  readonly ArrayLike<number>[] | { readonly cols: number; column(j: number): ArrayLike<number> };

/** A matrix that is set up for any number of right-hand sides. */
export interface ReusableSolver {
  solve(b: ArrayLike<number>, options?: RepeatOptions): WithAttempts<SolveResult>;
  /** One result for each right-hand side. */
  solveMany(B: RightHandSides, options?: RepeatOptions): WithAttempts<SolveResult>[];
  /** Yields after each step, and returns the result. Leaving a `for…of` loop early frees its memory. */
  iterate(b: ArrayLike<number>, options?: RepeatOptions): Run<WithAttempts<SolveResult>>;
  /** Frees the memory now. Otherwise it is freed some time after the solver is garbage collected. */
  dispose(): void;
}

let forgotten: FinalizationRegistry<Session> | undefined;

/** A rectangular matrix, a least-squares method or an option that only `lstsq` has asks for a fit. */
function kindOf(A: LinearOperator, options?: object): LinearKind {
  const given = optionsOf("createSolver", options);
  const { method } = given;
  const fits =
    typeof method === "string"
      ? registry.has("least-squares", method)
      : (method as { kind?: string } | undefined)?.kind === "least-squares";
  const hasFitOption = Object.keys(leastSquaresOptions).some(
    (option) => !(option in solverOptions) && given[option] !== undefined,
  );
  return fits || A.rows !== A.cols || hasFitOption ? "least-squares" : "solver";
}

/**
 * Checks and converts A and builds its preconditioner once, on a snapshot of A. A rectangular A is
 * fitted as by `lstsq`.
 *
 * @example
 * const solver = createSolver(A);
 * const results = solver.solveMany([b1, b2]);
 * solver.dispose();
 */
export function createSolver<Own = object>(
  A: OperatorLike,
  options?: SolveOptions<Own> | LstsqOptions<Own>,
): ReusableSolver {
  const state: { session?: Session; disposed?: boolean } = {};
  const sessionFor = (size: number): Session => {
    if (state.disposed) throw new KrylovError("disposed", "This solver has been disposed of.");
    if (!state.session) {
      const operator = snapshot(asOperator(A, "A", size));
      state.session = open(kindOf(operator, options), operator, options);
      forgotten ??= new FinalizationRegistry(disposeOf);
      forgotten.register(state, state.session, state);
    }
    return state.session;
  };
  // A bare function has no size until the first right-hand side.
  if (typeof A !== "function") sessionFor(0);

  function* iterate(b: ArrayLike<number>, overrides?: RepeatOptions): Run<SolveResult> {
    optionsOf("solve", overrides);
    return yield* sessionFor(b?.length ?? 0).run(b, overrides);
  }
  return {
    iterate,
    solve: (b, overrides) => runToEnd(iterate(b, overrides)),
    solveMany: (B, overrides) => columnsOf(B, "B").map((b) => runToEnd(iterate(b, overrides))),
    dispose() {
      state.session?.dispose();
      state.disposed = true;
      forgotten?.unregister(state);
    },
  };
}

/** It stands apart so that the registry's callback holds on to no solver. */
function disposeOf(session: Session): void {
  session.dispose();
}
