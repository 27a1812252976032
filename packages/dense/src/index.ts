export { DenseMatrix } from "./dense-matrix.js";
export type { DenseInput } from "./dense-matrix.js";
export { densePlugin } from "./plugin.js";
