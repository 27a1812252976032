export { invert, magnitude, multiply } from "./entry.js";
export { attachFactor, attachFactors, keepCsr } from "./factors.js";
export type { Arrangement, FactorsProduct, TriangularFactors } from "./factors.js";
export { triangularKernels } from "./family.js";
export { splitIntoTriangles, trianglesOf } from "./triangles.js";
export type { Triangles } from "./triangles.js";
export { triangularSolve } from "./sweep.js";
export type { TriangularSolve } from "./sweep.js";
