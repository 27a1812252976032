export type { EllipticSystem } from "./elliptic-system.js";
export { minimalSurfaceProblem } from "./minimal-surface.js";
export { neumannCosineProblem } from "./neumann-cosine.js";
export type { CosineProblem } from "./neumann-cosine.js";
export { semiconductorProblem } from "./semiconductor.js";
export type { SemiconductorOptions } from "./semiconductor.js";
export { extendedPowell, generalizedRosenbrock, tridia, trigonometric } from "./test-functions.js";
export type { TestFunction } from "./test-functions.js";
