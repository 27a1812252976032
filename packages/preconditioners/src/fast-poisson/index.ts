export type { Boundary } from "./axis.js";
export { fastPoisson } from "./fast-poisson.js";
export type { FastPoissonInfo } from "./fast-poisson.js";
export type { FastPoissonOptions } from "./options.js";
