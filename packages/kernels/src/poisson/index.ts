export { poissonKernels } from "./family.js";
export { lineTransform } from "./transform.js";
export type { LineTransform, Waves } from "./transform.js";
