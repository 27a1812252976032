export { nonsymmetricPlugin } from "./plugin.js";
export { gmres } from "./stored/gmres.js";
export type { GmresOptions } from "./stored/gmres.js";
export { bicgstab } from "./two-sided/bicgstab.js";
export type { BicgstabOptions } from "./two-sided/bicgstab.js";
