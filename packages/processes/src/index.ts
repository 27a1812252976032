export * from "./arnoldi/index.js";
export * from "./golub-kahan/index.js";
export * from "./stored/index.js";
