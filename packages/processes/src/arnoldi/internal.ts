export { ArnoldiRecurrence } from "./arnoldi-recurrence.js";
export type { ArnoldiSettings } from "./arnoldi-recurrence.js";
export { BiorthogonalizationRecurrence } from "./biorthogonalization-recurrence.js";
export { addCombination, applyInner, innerProducts, ROUNDING, VectorPool } from "./hessenberg.js";
export type { Applicable, HessenbergColumn, TwoSided, UnitVector } from "./hessenberg.js";
export { projectOut } from "./project-out.js";
export type { Repetition } from "./project-out.js";
export { TridiagonalizationRecurrence } from "./tridiagonalization-recurrence.js";
export type { TridiagonalStep } from "./tridiagonalization-recurrence.js";
