export { canonicalize } from "@krylov/core/internal";
export * from "./ordering/internal.js";
export { multiplyEntries } from "./entries.js";
