export { blur } from "./blur.js";
export type { BlurOptions } from "./blur.js";
export { baart, deriv2, hanke, shaw } from "./integral-equations.js";
export type { BaartOptions, InverseProblem } from "./integral-equations.js";
export { addNoise } from "./noise.js";
export { stackedDiagonal } from "./stacked-diagonal.js";
