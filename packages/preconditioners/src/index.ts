export * from "./factorization/index.js";
export * from "./splitting/index.js";
export * from "./multigrid/index.js";
export * from "./fast-poisson/index.js";
export * from "./normal/index.js";
export { preconditionersPlugin } from "./plugin.js";
