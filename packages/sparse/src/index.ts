export { fromMathjs, toMathjs } from "./adapters/mathjs.js";
export type { Mathjs, MathjsMatrix } from "./adapters/mathjs.js";
export { fromMlMatrix, toMlMatrix } from "./adapters/ml-matrix.js";
export type { MlMatrix } from "./adapters/ml-matrix.js";
export {
  addMatrices,
  multiplyMatrices,
  scaleColumns,
  scaleMatrix,
  scaleRows,
} from "./arithmetic.js";
export { blockMatrix, kron } from "./blocks.js";
export { MatrixBuilder } from "./builder.js";
export type { LocalMatrix } from "./builder.js";
export { conjugateTranspose, toCsrMatrix, transpose } from "./convert.js";
export { CooMatrix } from "./coo-matrix.js";
export type { CooInput } from "./coo-matrix.js";
export { CscMatrix } from "./csc-matrix.js";
export type { CscInput } from "./csc-matrix.js";
export { CsrMatrix } from "./csr-matrix.js";
export type { CsrInput } from "./csr-matrix.js";
export { applyDirichlet } from "./dirichlet.js";
export * from "./ordering/index.js";
export { isHermitian, isSymmetric, matrixNorm } from "./measures.js";
export type { MatrixNormKind, SymmetryOptions } from "./measures.js";
export { diagonalMatrix, diagonalOf, submatrix } from "./parts.js";
export type { IndexSelection } from "./parts.js";
export { sparsePlugin } from "./plugin.js";
