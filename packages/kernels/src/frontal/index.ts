export { arraysOf, factorFronts, MOST_NUMBERS } from "./factor.js";
export type { FrontalProblem, FrontalResult, FrontTree } from "./factor.js";
export { FrontalSolver } from "./solver.js";
export type { FrontalFactors } from "./state.js";
export { replaceNoise } from "./rank.js";
