import { binary } from "../generated/multigrid.js";
import { formCores, joinAggregates } from "./aggregate.js";
import {
  coupleNodes,
  gaugeRows,
  readDiagonal,
  relaxMode,
  scaleLower,
  selectOwnKind,
} from "./couplings.js";
import { addRows, finishTransfer, multiplyRows, propagateNoise } from "./galerkin.js";
import { combineWithIdentity, orthonormalizeModes, smoothMode } from "./prolongator.js";
import { prolong, restrict } from "./transfer.js";

/** Kernels that build the levels of smoothed aggregation, and carry vectors between them. */
export const multigridKernels = {
  binary,
  serial: {
    formCores,
    joinAggregates,
    coupleNodes,
    gaugeRows,
    readDiagonal,
    relaxMode,
    scaleLower,
    selectOwnKind,
    addRows,
    finishTransfer,
    multiplyRows,
    propagateNoise,
    combineWithIdentity,
    orthonormalizeModes,
    smoothMode,
    prolong,
    restrict,
  },
};
