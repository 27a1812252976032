// For the sibling packages. It is not public, and may change in any release.
export { analyse } from "./analyse.js";
export type { Analysis, FactorKind } from "./analyse.js";
export { factor } from "./factors.js";
export type { Factors } from "./factors.js";
export type { FactorOptions } from "./eliminate.js";
export { parked } from "./kept.js";
