export { canonicalize } from "@krylov/core/internal";
export * from "./ordering/internal.js";
