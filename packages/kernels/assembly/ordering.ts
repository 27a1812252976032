// Orderings. They have no use for SIMD, so their twins are their source.
import {} from "./lib/portable";

export { findUnmirrored, hashNeighbourhoods, listNeighbours } from "../src/ordering/graph";
export { augmentRows, findCosts, matchTight } from "../src/ordering/matching";
export {
  eliminatePivots,
  mergeAlike,
  startLists,
  startRecords,
} from "../src/ordering/minimum-degree";
