import { binary } from "../generated/places.js";
import * as kernels from "./kernels.js";

/** 1 if two lists of integers agree in their first `length` places, else 0. */
export function areEqual(length: number, a: Int32Array, b: Int32Array): number {
  for (let k = 0; k < length; k++) if (a[k] !== b[k]) return 0;
  return 1;
}

/** Kernels on lists of places in the values of a matrix. */
export const placeKernels = { binary, serial: { ...kernels, areEqual } };
