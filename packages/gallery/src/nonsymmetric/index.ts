export { ellipseSpectrum, hyperbolaSpectrum } from "./conics.js";
export type { ConicOptions } from "./conics.js";
export { blockConvectionDiffusion, elmanProblem, shiftedSquaredLaplacian } from "./convection.js";
export type { BlockConvectionDiffusionOptions, ElmanOptions } from "./convection.js";
export { saadProblem1, saadProblem2 } from "./centred-flow.js";
export type { SaadProblem1Options, SaadProblem2Options } from "./centred-flow.js";
