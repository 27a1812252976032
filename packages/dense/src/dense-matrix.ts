// The class lives in core, because a sparse matrix times a dense one is dense.
export { DenseMatrix } from "@krylov/core/internal";
export type { DenseInput } from "@krylov/core/internal";
