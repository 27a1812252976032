// The sizes of rows, columns and unknowns. Their twins are their source.
import {} from "./lib/portable";

export {
  absoluteProduct,
  addColumns,
  classify,
  classPeaks,
  sizesAt,
  dropBelow,
  findDiagonal,
  invertSizes,
  largestRatio,
  raiseToFloors,
  smallestPositive,
} from "../src/units/kernels";
