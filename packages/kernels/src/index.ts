export { Arena, withArena } from "./runtime/arena.js";
export type { ArrayType, Backend, BackendName } from "./runtime/backend.js";
export {
  configure,
  jsBackend,
  memoryUsage,
  releaseMemory,
  startThreads,
} from "./runtime/configure.js";
export type { Configuration } from "./runtime/configure.js";
export { KrylovError } from "./runtime/error.js";
export type { KrylovErrorCode, Place } from "./runtime/error.js";
export { splitRange } from "./runtime/family.js";
export type { Family, Kernels, NumberArray, Split, SplitKernel } from "./runtime/family.js";
