import { KrylovError } from "@krylov/kernels";
import type { MatrixLike } from "../operator/types.js";

/** A function to minimize. It fills `gradient`, which starts as zeros, and returns its value at x. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

/** Equations g(x) = 0, where g is the gradient of some f, so that its Jacobian J is symmetric. */
export interface NonlinearSystem {
  /** Fills `gradient`, which starts as zeros, with g(x). It returns f(x) if that is known; else it may return g(x) instead. */
  evaluate(x: Float64Array, gradient: Float64Array): unknown;
  /** J(x), as a matrix or an operator. */
  jacobian?(x: Float64Array): MatrixLike;
  /** Writes J(x)·p into `out`, or returns it. Without this and `jacobian`, differences of g serve. */
  jacobianProduct?(x: Float64Array, p: Float64Array, out: Float64Array): unknown;
  /**
   * For the block sweeps: fills `gradient` with the entries of g(x) from `start` up to `end`, and
   * returns their diagonal block of J(x). Without it, each block costs a whole g and a whole J.
   */
  block?(x: Float64Array, start: number, end: number, gradient: Float64Array): MatrixLike;
  /** The unknowns in a block of the sweeps, such as a grid line, unless their options say otherwise. */
  readonly blockSize?: number;
}

/** What the nonlinear methods take. */
export type NonlinearProblem = Objective | NonlinearSystem;

/** Checks a problem, and gives a bare function the form of a system. */
export function asSystem(problem: NonlinearProblem): NonlinearSystem {
  if (typeof problem === "function") return { evaluate: problem };
  const place = { argument: "f" };
  if (typeof problem?.evaluate !== "function") {
    const message = "f must be a function (x, gradient) => value, or an object with evaluate.";
    throw new KrylovError("invalid-argument", message, place);
  }
  for (const key of ["jacobian", "jacobianProduct", "block"] as const) {
    if (problem[key] === undefined || typeof problem[key] === "function") continue;
    throw new KrylovError("invalid-argument", `f.${key} must be a function.`, place);
  }
  return problem;
}
