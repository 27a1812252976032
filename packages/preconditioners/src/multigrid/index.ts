export { amg } from "./amg.js";
export type { AmgInfo, AmgOptions } from "./amg.js";
