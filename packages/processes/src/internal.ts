export * from "./arnoldi/internal.js";
export * from "./golub-kahan/internal.js";
export * from "./lanczos/internal.js";
export * from "./stored/internal.js";
