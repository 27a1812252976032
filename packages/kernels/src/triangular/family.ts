import { binary } from "../generated/triangular.js";
import { countTriangles, eliminate, eliminateSymmetric, splitTriangles } from "./eliminate.js";
import { complexSweep, gather, realSweep, scatter, transposedSweep } from "./twins.js";

/** Kernels that make triangular factors on a fixed pattern, and solve with them. */
export const triangularKernels = {
  binary,
  serial: {
    complexSweep,
    countTriangles,
    eliminate,
    eliminateSymmetric,
    gather,
    realSweep,
    scatter,
    splitTriangles,
    transposedSweep,
  },
};
