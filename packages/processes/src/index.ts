export { arnoldi } from "./arnoldi/arnoldi.js";
export type { ArnoldiOptions, ArnoldiProcess } from "./arnoldi/arnoldi.js";
export { lanczosBiorthogonalization } from "./biorthogonalization/biorthogonalization.js";
export type {
  BiorthogonalizationOptions,
  BiorthogonalizationProcess,
} from "./biorthogonalization/biorthogonalization.js";
export { generalizedLanczos } from "./generalized-lanczos/generalized-lanczos.js";
export type { GeneralizedLanczosProcess } from "./generalized-lanczos/generalized-lanczos.js";
export { orthogonalTridiagonalization } from "./tridiagonalization/tridiagonalization.js";
export type {
  TridiagonalizationOptions,
  TridiagonalizationProcess,
} from "./tridiagonalization/tridiagonalization.js";
export type { ProcessOutcome, StartOptions } from "./shared/call.js";
export { harmonicRitz } from "./golub-kahan/harmonic-ritz.js";
export type { HarmonicRitzPairs } from "./golub-kahan/harmonic-ritz.js";
export { golubKahan, implicitRestart } from "./golub-kahan/golub-kahan.js";
export type { GolubKahanOptions, GolubKahanProcess } from "./golub-kahan/golub-kahan.js";
export type { LanczosOptions, ProcessReport } from "./stored/resumable.js";
export { lanczos } from "./lanczos/lanczos.js";
export type { LanczosProcess } from "./lanczos/lanczos.js";
export type { ReorthogonalizationOptions } from "./stored/options.js";
export { reorthogonalize } from "./stored/reorthogonalize.js";
