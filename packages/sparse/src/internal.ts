export { canonicalize } from "./compress.js";
export * from "./ordering/internal.js";
