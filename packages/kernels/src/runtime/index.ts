// For the sibling packages, as @krylov/kernels/runtime.
export { memoryLimit } from "./configure.js";
export { shown } from "./error.js";
export { noteHolder } from "./holders.js";
