import { binary } from "../generated/pair.js";
import { MAX_SUMS } from "../runtime/family.js";
import * as twins from "./twins.js";

/** Products of a real basis with two vectors at once. */
export const pairKernels = { binary, split: twins };

/** The most basis vectors in one call. The kernels may touch the sums of a whole group of four more. */
export const MAX_PAIRED_BASIS: number = MAX_SUMS / 2 - 4;
