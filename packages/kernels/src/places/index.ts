export { areEqual, placeKernels } from "./family.js";
export { RefilledProduct } from "./refill.js";
