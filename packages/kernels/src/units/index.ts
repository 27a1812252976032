import { binary } from "../generated/units.js";
import {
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
} from "./kernels.js";

/** Kernels for the tests that do not depend on units. */
export const unitKernels = {
  binary,
  serial: {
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
  },
};
