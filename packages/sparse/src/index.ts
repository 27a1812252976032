export { CsrMatrix } from "./csr-matrix.js";
export type { CsrInput } from "./csr-matrix.js";
export * from "./ordering/index.js";
