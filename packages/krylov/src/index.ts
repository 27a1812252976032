export * from "@krylov/core";
export * from "@krylov/dense";
export * from "@krylov/direct";
export * from "@krylov/gallery";
export * from "@krylov/io";
export * from "@krylov/least-squares";
export * from "@krylov/nonlinear";
export * from "@krylov/nonsymmetric";
export * from "@krylov/operators";
export * from "@krylov/preconditioners";
export * from "@krylov/processes";
export * from "@krylov/sparse";
export * from "@krylov/svd";
export * from "@krylov/symmetric";

export type { Attempt, Plan } from "./auto/index.js";
export { createSolver, createSolverAsync } from "./create-solver.js";
export type {
  DisposableSolver,
  SolveManyOptions,
  RepeatResult,
  ReusableSolver,
  RightHandSides,
} from "./create-solver.js";
export {
  parseMatrix,
  parseMatrixAsync,
  parseMatrixFile,
  parseMatrixFileAsync,
  parseVector,
  parseVectorAsync,
  serializeMatrix,
  serializeVector,
} from "./files.js";
export * from "./nonlinear/index.js";
export type {
  AutoOptions,
  LstsqOptions,
  NamedMethod,
  PreconditionerChoice,
  RepeatOptions,
  SetupOptions,
  SolveOptions,
} from "./options.js";
export { registry } from "./registry.js";
export { lstsq, lstsqAsync, solve, solveAsync } from "./solve.js";
export type { WithAttempts } from "./solve.js";
export * from "./spectral/index.js";
