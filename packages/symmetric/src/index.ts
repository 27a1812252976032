export { cg } from "./cg.js";
export type { CgOptions } from "./cg.js";
export { minres } from "./minres.js";
export type { MinresOptions } from "./minres.js";
export type { NullSpace } from "./null-space.js";
export { symmetricPlugin } from "./plugin.js";
export { symmlq } from "./symmlq.js";
export type { SymmlqOptions } from "./symmlq.js";
