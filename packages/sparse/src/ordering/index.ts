export { reverseCuthillMcKee } from "./cuthill-mckee.js";
export { equilibrate } from "./equilibrate.js";
export type { Scaling } from "./equilibrate.js";
export { weightedMatching } from "./matching.js";
export type { Matching } from "./matching.js";
export { approximateMinimumDegree } from "./minimum-degree.js";
export { redBlackOrdering } from "./red-black.js";
export type { RedBlackOptions, RedBlackOrdering } from "./red-black.js";
