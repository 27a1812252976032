// Algebraic multigrid. These kernels have no use for SIMD, so their twins are their source.
import {} from "./lib/portable";

export { formCores, joinAggregates } from "../src/multigrid/aggregate";
export {
  coupleNodes,
  gaugeRows,
  readDiagonal,
  relaxMode,
  scaleLower,
  selectOwnKind,
} from "../src/multigrid/couplings";
export { addRows, finishTransfer, multiplyRows, propagateNoise } from "../src/multigrid/galerkin";
export { combineWithIdentity, orthonormalizeModes, smoothMode } from "../src/multigrid/prolongator";
export { prolong, restrict } from "../src/multigrid/transfer";
