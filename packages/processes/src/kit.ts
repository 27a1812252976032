// The processes as the built-in solvers use them, a step at a time, for the authors of plugins.
export { givens } from "@krylov/dense/internal";
export type { Rotation } from "@krylov/dense/internal";

export { LanczosRecurrence } from "./lanczos/recurrence.js";
export type { LanczosVector } from "./lanczos/recurrence.js";
export { PairedArnoldi } from "./arnoldi/paired.js";
export { ArnoldiRecurrence } from "./arnoldi/recurrence.js";
export type { ArnoldiSettings } from "./arnoldi/recurrence.js";
export { startGolubKahan } from "./golub-kahan/recurrence.js";
export type {
  BidiagonalSteps,
  GolubKahan,
  GolubKahanSide,
  GolubKahanStart,
  SideSettings,
} from "./golub-kahan/recurrence.js";
export { BiorthogonalizationRecurrence } from "./biorthogonalization/recurrence.js";
export { GeneralizedLanczosRecurrence } from "./generalized-lanczos/recurrence.js";
export type { BandRow } from "./generalized-lanczos/recurrence.js";
export { TridiagonalizationRecurrence } from "./tridiagonalization/recurrence.js";
export type { TridiagonalStep } from "./tridiagonalization/recurrence.js";

export { addCombination, applyInner, ROUNDING, VectorPool } from "./shared/hessenberg.js";
export type { Applicable, HessenbergColumn, TwoSided, UnitVector } from "./shared/hessenberg.js";
export { projectOut } from "./shared/orthogonalize.js";
export type { Remainder } from "./shared/orthogonalize.js";
export { eigenvaluesAt } from "./stored/tridiagonal.js";
export type { Tridiagonal } from "./stored/tridiagonal.js";
