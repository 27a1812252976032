export { cg } from "./cg.js";
export { symmetricPlugin } from "./plugin.js";
