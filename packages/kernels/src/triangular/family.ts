import { binary } from "../generated/triangular.js";
import { countTriangles, eliminate, splitTriangles } from "./eliminate.js";
import { complexSweep, gather, scatter } from "./twins.js";

/** Kernels that make triangular factors on a fixed pattern, and solve with them. */
export const triangularKernels = {
  binary,
  serial: { complexSweep, countTriangles, eliminate, gather, scatter, splitTriangles },
};
