// For the sibling packages. It is not public, and may change in any release.
export { DEFAULT_SEED } from "./random.js";
export { attachCsr, csrOperator, shiftEntries } from "./operator/csr.js";
export { checkLength, checkVector, csrFromRows, hasAdjoint } from "./operator/input.js";
export {
  asymmetryError,
  checkEntries,
  diagonalPlaces,
  findAsymmetry,
  findEntry,
  inspect,
  Inspection,
  SYMMETRY_TOLERANCE,
} from "./operator/inspect.js";
export type { Asymmetry } from "./operator/inspect.js";
export {
  checkField,
  checkLine,
  checkNumbers,
  checkOutput,
  checkPlace,
  checkScalar,
  shown,
} from "./operator/checks.js";
export * from "./matrix/compress.js";
export { isDenseData, jsonOf, withJson } from "./matrix/copies.js";
export { denseFactor, DenseMatrix, timesDense, withColumns } from "./matrix/dense-matrix.js";
export type { DenseInput } from "./matrix/dense-matrix.js";
export { checkFactors, isVector, timesVector, widened } from "./matrix/multiply.js";
export { INSPECT, showMatrix } from "./matrix/show.js";
export { widthOf } from "./operator/types.js";
export { adjointEntries } from "./operator/adjoint.js";
export { denseEntries, operatorColumns } from "./operator/columns.js";
export { gramSchmidt, gramSchmidtPass, mustRepeat } from "./space/gram-schmidt.js";
export { fromPlain, MetricSpace, plainPart, UpdateOperator } from "./space/metric-space.js";
export type { SpaceOperatorParts, Tally } from "./space/space-operator.js";
export { defineEntry } from "./plugin/entry.js";
export { Monitor, monitorOptions } from "./driver/monitor.js";
export { prepareOperator, preparePreconditioner, spacesOf } from "./driver/prepare.js";
export type { Consumer, Preparation, PreparedOperator } from "./driver/prepare.js";
export { awaited, runAsync, runToEnd, waitForMemory } from "./driver/run.js";
export type { Pause, Work } from "./driver/run.js";
export { refreshPreconditioner, setUpPreconditioner } from "./plugin/preconditioner.js";
export { DEFAULT_RTOL, leastSquaresOptions, solverOptions } from "./linear/options.js";
export { openSession, runMethod } from "./linear/session.js";
export type { Session } from "./linear/session.js";
export { agreeOnOptions } from "./driver/agreement.js";
export { isNotAdjoint } from "./driver/faults.js";
export { checkCapabilities } from "./driver/prepare.js";
export { scaleByPower, timesPower } from "./driver/scaling.js";
export { TOO_SLOW } from "./linear/drive.js";
export { fitting } from "./linear/fitting.js";
export type { NormalFactors, Point, Traits } from "./linear/goal.js";
export { FitSizes } from "./linear/fit-sizes.js";
export type { Pace } from "./linear/job.js";
export type { Settings } from "./linear/options.js";
export { prepareMethod } from "./linear/prepared-method.js";
export type { PreparedMethod } from "./linear/prepared-method.js";
export { report } from "./linear/report.js";
export { settingsOf } from "./linear/settings.js";
export { Solve } from "./linear/solve.js";
export type { Course, Trial } from "./linear/solve.js";
export type { ScaledPoint } from "./linear/square-goal.js";
export { LastingSystem } from "./linear/lasting-system.js";
export { planning } from "./linear/planning.js";
export { withValues } from "./operator/new-values.js";
export type { SystemNeeds, Use } from "./linear/system.js";
export type { SystemData } from "./linear/system-data.js";
export { Scales } from "./operator/scales.js";
export { alone } from "./space/communicator.js";
export { fixSign } from "./spectral/certify.js";
export { definePolicy } from "./spectral/define.js";
export { checkCount, runSpectral } from "./spectral/drive.js";
export { combineEntries, diagonalEntries, onDiagonal } from "./operator/sums.js";
export { discsOf, isNearlyHermitian } from "./spectral/entries.js";
export { ROUNDING_ALLOWANCE, VALUE_TOLERANCE } from "./spectral/judge.js";
export type { CheckedPair, Verdict } from "./spectral/judge.js";
export type { Mass } from "./spectral/mass.js";
export { orthonormalize } from "./spectral/orthonormalize.js";
export type { SpectralProblem } from "./spectral/prepare.js";
export { describe as describeSpectral, doubtOf } from "./spectral/result.js";
export { entryMagnitude, magnitudeOf } from "./spectral/rounding.js";
export { ABANDONED, defaultStepLimit, untilStopped } from "./spectral/session.js";
export type {
  SearchOutcome,
  SpectralPlan,
  SpectralSession,
  Supervisor,
} from "./spectral/session.js";
export { eigenOptions, svdOptions } from "./spectral/options.js";
export { runNonlinear } from "./nonlinear/drive.js";
export { nonlinearOptions } from "./nonlinear/options.js";
export { asSystem } from "./nonlinear/problem.js";
export { launchOf } from "./space/launch.js";
export type { Launch } from "./space/launch.js";
export { memoryLimit, noteHolder } from "@krylov/kernels/runtime";
export { DenseTable } from "./matrix/dense-table.js";
export { HeldDense } from "./matrix/held-dense.js";
export { tallProducts } from "./operator/one-copy.js";
export { asDenseOperator, RowArray } from "./matrix/row-array.js";
