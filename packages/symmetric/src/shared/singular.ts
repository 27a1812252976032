import type { Ending } from "@krylov/core";

/** A vector that A shrinks to this share of ‖A‖ is a null vector, as far as doubles can tell. */
export const NULL_LEVEL = 1e-14;

export const INCONSISTENT: Ending = {
  status: "inconsistent",
  message:
    "The matrix is singular to working precision and b is not in its range. Use minresQlp or " +
    "lstsq for the best fit; if the matrix is only badly scaled, use a preconditioner.",
};

/** Makes a test that is given ‖A·p‖/‖p‖ for each direction p, and tells once one was a null vector. */
export function watchForNullVector(level: number = NULL_LEVEL): (gain: number) => boolean {
  let [smallest, largest] = [Infinity, 0];
  return (gain) => {
    smallest = Math.min(smallest, gain);
    largest = Math.max(largest, gain);
    return smallest <= level * largest;
  };
}
