import { binary } from "../generated/ordering.js";
import { findUnmirrored, hashNeighbourhoods, listNeighbours } from "./graph.js";
import { augmentRows, findCosts, matchTight } from "./matching.js";
import { eliminatePivots, mergeAlike, startLists, startRecords } from "./minimum-degree.js";

export {
  DENSE_COUNT,
  EFFORT,
  ENTRIES,
  PLACED_COUNT,
  recordsLength,
  WORK,
  WORK_AHEAD,
} from "./minimum-degree.js";

/** Kernels on the graph of a matrix. */
export const orderingKernels = {
  binary,
  serial: {
    augmentRows,
    eliminatePivots,
    findCosts,
    findUnmirrored,
    hashNeighbourhoods,
    listNeighbours,
    matchTight,
    mergeAlike,
    startLists,
    startRecords,
  },
};
