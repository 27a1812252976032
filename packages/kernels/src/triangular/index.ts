export { invert, magnitude, multiply } from "./eliminate.js";
export { attachFactor, attachFactors, keepCsr, trianglesOf } from "./factors.js";
export type { Arrangement, FactorsProduct, Triangles, TriangularFactors } from "./factors.js";
export { triangularKernels } from "./family.js";
export { triangularSolve } from "./sweep.js";
export type { TriangularSolve } from "./sweep.js";
