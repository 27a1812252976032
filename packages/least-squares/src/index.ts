export { alsqr } from "./alsqr.js";
export type { AlsqrOptions } from "./alsqr.js";
export { cgls } from "./cgls.js";
export type { CglsOptions } from "./cgls.js";
export { cgne } from "./cgne.js";
export { craig } from "./craig.js";
export type { CraigOptions } from "./craig.js";
export { glsqr } from "./glsqr.js";
export type { GlsqrOptions } from "./glsqr.js";
export { hybridGcv } from "./hybrid-gcv.js";
export type { HybridGcvOptions } from "./hybrid-gcv.js";
export { irlsqr } from "./irlsqr.js";
export type { IrlsqrOptions } from "./irlsqr.js";
export { lscg } from "./classic/lscg.js";
export { lslq } from "./lslq.js";
export type { LslqOptions } from "./lslq.js";
export { lsmr } from "./lsmr.js";
export { lsqr } from "./lsqr.js";
export type { LsqrOptions } from "./lsqr.js";
export { columnSor, kaczmarz } from "./classic/sweeps.js";
export type { SweepOptions } from "./classic/sweeps.js";
export { leastSquaresPlugin } from "./plugin.js";
export type { HarmonicOptions } from "./shared/harmonic.js";
export type { LslqFigures } from "./lslq.js";

export { constrainedLeastSquares } from "./constrained.js";
export type { ConstrainedOptions, ConstrainedResult } from "./constrained.js";
export { euclideanErrorEstimate, filterFactors, localOrthogonality } from "./shared/diagnostics.js";
export { mcgls } from "./multiple-rhs/mcgls.js";
export { multiLeastSquares } from "./multiple-rhs/multi-least-squares.js";
export type { MultiLeastSquaresOptions } from "./multiple-rhs/multi-least-squares.js";
export type { ManyOptions } from "./multiple-rhs/seeding.js";
export { lslqQuasiDefinite } from "./quasi-definite.js";
export type { QuasiDefiniteOptions, QuasiDefiniteResult } from "./quasi-definite.js";

export { coarseGridStart } from "./ill-posed/coarse-grid.js";
export type { Triplets } from "./ill-posed/dense-svd.js";
export type { GcvMinimum } from "./ill-posed/expansion.js";
export { gcvCurve, projectedTsvd, tsvdSolve } from "./ill-posed/tsvd.js";
export type {
  ProjectedTsvdOptions,
  ProjectedTsvdResult,
  ProjectionOptions,
  TruncationOptions,
  TsvdResult,
} from "./ill-posed/tsvd.js";
