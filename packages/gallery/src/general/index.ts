export { convectionDiffusion, poisson2d, poisson3d } from "./grid.js";
export type { ConvectionDiffusionOptions, PoissonOptions } from "./grid.js";
export { randomSparse } from "./random-sparse.js";
export type { RandomSparseOptions } from "./random-sparse.js";
export type { GridSize } from "../shared/stencil.js";
