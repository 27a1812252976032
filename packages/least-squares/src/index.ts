export { lsmr } from "./lsmr.js";
export { lsqr } from "./lsqr.js";
export { leastSquaresPlugin } from "./plugin.js";
