export {
  adjointOperator,
  normalOperator,
  productOperator,
  scaledOperator,
  shiftedOperator,
  sumOperator,
} from "./algebra.js";
export { diagonalOperator, functionOperator, identityOperator } from "./basic.js";
export type { FunctionOperatorOptions } from "./basic.js";
export { blockOperator, stackedOperator } from "./block.js";
export { checkAdjoint } from "./check-adjoint.js";
export type { AdjointCheck, AdjointCheckOptions } from "./check-adjoint.js";
export { complexOperator } from "./parts.js";
export { operatorsPlugin } from "./plugin.js";
