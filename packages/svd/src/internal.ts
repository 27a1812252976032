export { automaticEigen } from "./automatic/eigsh.js";
export type { EigenChoiceOptions } from "./automatic/eigsh.js";
export { automaticSvd } from "./automatic/svds.js";
