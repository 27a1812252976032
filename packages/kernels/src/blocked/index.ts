export { block, part, transposed } from "./block.js";
export type { Block } from "./block.js";
export { multiply, symmetricUpdate } from "./multiply.js";
export type { Update } from "./multiply.js";
export { choleskyInPlace, solveTriangular } from "./triangles.js";
export type { Triangle } from "./triangles.js";
