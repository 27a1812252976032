export { ellipseSpectrum, hyperbolaSpectrum } from "./conics.js";
export type { ConicOptions } from "./conics.js";
export { blockConvectionDiffusion, elmanProblem, shiftedSquaredLaplacian } from "./convection.js";
export type { BlockConvectionDiffusionOptions, ElmanOptions } from "./convection.js";
