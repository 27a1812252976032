import { binary } from "../generated/vector.js";
import {
  advance,
  advancePair,
  combine,
  combineComplex,
  combineDot,
  combineThree,
  dot,
  dotComplex,
  multiplyComplex,
  multiplyDot,
  recur,
  scale,
} from "./twins.js";

function largest(n: number, x: Float64Array): number {
  let most = 0;
  for (let i = 0; i < n; i++) most = Math.max(most, Math.abs(x[i]));
  return most;
}

/**
 * Passes over vectors. Ranges count doubles, so a complex entry counts twice. The twins are listed by
 * name, since a namespace import would add a helper to every bundle.
 */
export const vectorKernels = {
  binary,
  serial: { largest },
  split: {
    advance,
    advancePair,
    combine,
    combineComplex,
    combineDot,
    combineThree,
    dot,
    dotComplex,
    multiplyComplex,
    multiplyDot,
    recur,
    scale,
  },
};
