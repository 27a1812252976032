export { arnoldi } from "./arnoldi.js";
export type { ArnoldiOptions, ArnoldiProcess } from "./arnoldi.js";
export { lanczosBiorthogonalization } from "./biorthogonalization.js";
export type {
  BiorthogonalizationOptions,
  BiorthogonalizationProcess,
} from "./biorthogonalization.js";
export { generalizedLanczos } from "./generalized-lanczos.js";
export type { GeneralizedLanczosProcess } from "./generalized-lanczos.js";
export { orthogonalTridiagonalization } from "./tridiagonalization.js";
export type { TridiagonalizationOptions, TridiagonalizationProcess } from "./tridiagonalization.js";
export type { ProcessOutcome, StartOptions } from "./workshop.js";
