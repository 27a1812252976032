import { runToEnd } from "../driver/run.js";
import type { OperatorLike } from "../operator/types.js";
import { defineEntry } from "../plugin/entry.js";
import { fitting } from "./fitting.js";
import type { Fitting } from "./fitting.js";
import type { LinearMethod, MethodDefinition } from "./method.js";
import type { LeastSquaresOptions, SolverOptions } from "./options.js";
import type { LeastSquaresResult, SolveResult } from "./result.js";
import { runMethod } from "./session.js";

/** A method for A·x = b: a function, and its own registry entry. */
export interface Solver<Options = Record<string, unknown>> extends LinearMethod<"solver"> {
  (A: OperatorLike, b: ArrayLike<number>, options?: SolverOptions & Partial<Options>): SolveResult;
}

/** A method for min ‖b − A·x‖₂: a function, and its own registry entry. */
export interface LeastSquaresMethod<
  Options = Record<string, unknown>,
> extends LinearMethod<"least-squares"> {
  (
    A: OperatorLike,
    b: ArrayLike<number>,
    options?: LeastSquaresOptions & Partial<Options>,
  ): LeastSquaresResult;
}

/** The options of each solver, by name. A plugin adds its own by interface merging. */
export interface Solvers {}

/** The options of each least-squares method, by name. A plugin adds its own by interface merging. */
export interface LeastSquaresMethods {}

declare module "../plugin/registry.js" {
  interface EntryTypes {
    solver: Solver;
    "least-squares": LeastSquaresMethod;
  }
}

function define<Options>(
  kind: LinearMethod["kind"],
  definition: MethodDefinition<Options>,
  extra?: { fitting: Fitting },
): unknown {
  const call = (A: OperatorLike, b: ArrayLike<number>, options?: object): SolveResult =>
    runToEnd(runMethod(method, A, b, options));
  const body = Object.assign(call, { definition: definition as LinearMethod["definition"] }, extra);
  const method: LinearMethod = defineEntry(kind, definition, body);
  return method;
}

/** Makes a solver from a recurrence. The driver adds checks, scaling, stopping and the result. */
export function defineSolver<Options = object>(
  definition: MethodDefinition<Options>,
): Solver<Options> {
  return define("solver", definition) as Solver<Options>;
}

/** Makes a least-squares method from a recurrence. It always requires the adjoint. */
export function defineLeastSquares<Options = object>(
  definition: MethodDefinition<Options>,
): LeastSquaresMethod<Options> {
  const requires = { ...definition?.requires, adjoint: true };
  return define(
    "least-squares",
    { ...definition, requires },
    { fitting },
  ) as LeastSquaresMethod<Options>;
}
