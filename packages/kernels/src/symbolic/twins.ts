export { accumulate, countEdges, invert, listEdges, lookUp } from "./edges.js";
export {
  linkFronts,
  listBorders,
  mergeSteps,
  numberVariables,
  planFronts,
  sizeFronts,
} from "./fronts.js";
export { compareMirrors, diagonalRoots } from "./mirror.js";
export { backwardError } from "./residual.js";
export {
  balanceRows,
  countLarge,
  markWeak,
  roundScales,
  sizeWeak,
  takeColumnSums,
} from "./scales.js";
export { growTree, markRowSubtrees, postorder, sumSubtrees } from "./tree.js";
