export {
  Arena,
  configure,
  KrylovError,
  memoryUsage,
  releaseMemory,
  startThreads,
  withArena,
} from "@krylov/kernels";
export type { Configuration, KrylovErrorCode, Place } from "@krylov/kernels";

export { complex } from "./complex.js";
export type { Complex, Scalar } from "./complex.js";
export { createRandom } from "./random.js";
export type { Random } from "./random.js";

export type { MatrixData } from "./matrix/copies.js";
export { dot, norm } from "./matrix/vectors.js";

export { attachOperator, kernelOperator } from "./operator/attach.js";
export type { KernelOperatorDefinition } from "./operator/attach.js";
export { asOperator, entriesOf } from "./operator/input.js";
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
export { VectorSpace } from "./space/vector-space.js";
export type { ThreeTermStep, Vector } from "./space/vector-space.js";

export { defineFormat, defineOperator } from "./plugin/constructors.js";
export type {
  FormatDefinition,
  FormatEntry,
  OperatorDefinition,
  OperatorEntry,
} from "./plugin/constructors.js";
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

export type { MonitorOptions } from "./driver/monitor.js";
export type { Pause, Progress, Run, Status, Work } from "./driver/run.js";

export { defineLeastSquares, defineSolver } from "./linear/define.js";
export type { LeastSquaresMethod, LeastSquaresMethods, Solver, Solvers } from "./linear/define.js";
export { adaptiveErrorEstimator } from "./linear/error-estimator.js";
export type { AcceptedEstimate, ErrorEstimator } from "./linear/error-estimator.js";
export type { LinearMethod, MethodContext, MethodDefinition } from "./linear/method.js";
export type { Ending, ErrorNorm, Iteration, Step, StepError } from "./linear/step.js";
export type { LeastSquaresOptions, LinearOptions, SolverOptions } from "./linear/options.js";
export type {
  ErrorEstimate,
  LeastSquaresResult,
  SolveDetails,
  SolveResult,
} from "./linear/result.js";
export { weightRows } from "./linear/weights.js";

export * from "./spectral/index.js";
export * from "./nonlinear/index.js";
export * from "./files/index.js";
export * from "./benchmark/index.js";
export type { DistributedEntries } from "./operator/distributed.js";
