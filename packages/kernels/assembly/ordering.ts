// Orderings. They have no use for SIMD, so their twins are their source.
import {} from "./lib/portable";

export { findUnmirrored, hashNeighbourhoods, listNeighbours } from "../src/ordering/graph";
export {
  eliminatePivots,
  mergeAlike,
  startLists,
  startRecords,
} from "../src/ordering/minimum-degree";
