export { bandedToeplitz, biharmonic1d, biharmonic2d, shiftedBiharmonic1d } from "./banded.js";
export type { ShiftedBiharmonicOptions } from "./banded.js";
export { ellipticProblem, laplacian3d, modelProblem } from "./elliptic.js";
export type { EllipticProblemOptions, ModelProblemOptions } from "./elliptic.js";
export { randomKkt } from "./kkt.js";
export type { RandomKktOptions } from "./kkt.js";
export { clusteredSpectrum, hilbert, strakos } from "./spectra.js";
export type { EigenvalueCluster, StrakosOptions } from "./spectra.js";
