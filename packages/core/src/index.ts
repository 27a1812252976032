export {
  Arena,
  configure,
  KrylovError,
  memoryUsage,
  startThreads,
  withArena,
} from "@krylov/kernels";
export type { Configuration, KrylovErrorCode, Place } from "@krylov/kernels";

export { complex } from "./complex.js";
export type { Complex, Scalar } from "./complex.js";
export { createRandom, DEFAULT_SEED } from "./random.js";
export type { Random } from "./random.js";

export { attachOperator, kernelOperator } from "./operator/attach.js";
export type { KernelOperatorDefinition } from "./operator/attach.js";
export { attachCsr, csrOperator, shiftEntries } from "./operator/csr.js";
export {
  asOperator,
  checkLength,
  checkVector,
  csrFromRows,
  entriesOf,
  hasAdjoint,
} from "./operator/input.js";
export {
  asymmetryError,
  checkEntries,
  findAsymmetry,
  findEntry,
  SYMMETRY_TOLERANCE,
} from "./operator/inspect.js";
export type { Asymmetry } from "./operator/inspect.js";
export { widthOf } from "./operator/types.js";
export type {
  CsrData,
  Field,
  LinearOperator,
  MatrixLike,
  OperatorFunction,
  OperatorLike,
  Product,
} from "./operator/types.js";

export type { Communicator, Distribution, Share } from "./space/communicator.js";
export { SpaceOperator } from "./space/space-operator.js";
export type { SpaceOperatorParts, Tally } from "./space/space-operator.js";
export { VectorSpace } from "./space/vector-space.js";
export type { Vector } from "./space/vector-space.js";

export { defineFormat, defineOperator } from "./plugin/constructors.js";
export type {
  FormatDefinition,
  FormatEntry,
  OperatorDefinition,
  OperatorEntry,
} from "./plugin/constructors.js";
export { defineEntry } from "./plugin/entry.js";
export type { Description, Entry, Requirements, Support } from "./plugin/entry.js";
export { resolveOptions } from "./plugin/options.js";
export type { OptionSpec, OptionSpecs } from "./plugin/options.js";
export { definePreconditioner } from "./plugin/preconditioner.js";
export type {
  Approximated,
  Preconditioner,
  PreconditionerDefinition,
  PreconditionerFactory,
  Preconditioners,
  PreconditionerSetup,
} from "./plugin/preconditioner.js";
export { defineProblem } from "./plugin/problem.js";
export type { Problem, ProblemDefinition, ProblemEntry } from "./plugin/problem.js";
export { createRegistry, definePlugin } from "./plugin/registry.js";
export type { EntryOf, EntryTypes, Kind, Plugin, Registry } from "./plugin/registry.js";

export { Monitor, monitorOptions } from "./driver/monitor.js";
export type { MonitorOptions } from "./driver/monitor.js";
export { prepareOperator, preparePreconditioner, spacesOf } from "./driver/prepare.js";
export type { Consumer, Preparation, PreparedOperator } from "./driver/prepare.js";
export { runAsync, runToEnd } from "./driver/run.js";
export type { Progress, Run, Status } from "./driver/run.js";

export { defineLeastSquares, defineSolver } from "./linear/define.js";
export type { LeastSquaresMethod, LeastSquaresMethods, Solver, Solvers } from "./linear/define.js";
export { adaptiveErrorEstimator } from "./linear/error-estimator.js";
export type { AcceptedEstimate, ErrorEstimator } from "./linear/error-estimator.js";
export type {
  Ending,
  ErrorNorm,
  Iteration,
  LinearMethod,
  MethodContext,
  MethodDefinition,
  Step,
  StepError,
} from "./linear/method.js";
export { leastSquaresOptions, solverOptions } from "./linear/options.js";
export type { LeastSquaresOptions, LinearOptions, SolverOptions } from "./linear/options.js";
export type { ErrorEstimate, LeastSquaresResult, SolveResult } from "./linear/result.js";
export { openSession, runMethod } from "./linear/session.js";
export type { Session } from "./linear/session.js";
export { weightRows } from "./linear/weights.js";

export * from "./spectral/index.js";
export * from "./nonlinear/index.js";
export * from "./files/index.js";
export * from "./benchmark/index.js";
