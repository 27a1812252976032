import { binary } from "../generated/profile.js";
import { holdRows, nextLevel, profileRows } from "./kernels.js";

export {
  BALANCED,
  DOMINANCE,
  FACT_COUNT,
  LIKE_SIGNED,
  LOOSELY_LINKED,
  NEGATIVE,
  POSITIVE,
  FLOATING,
  SOFTEST,
  STIFFEST,
  SUM,
  SURPLUS,
  TRACE,
  WEAKLY_LINKED,
  ZERO_DIAGONALS,
} from "./kernels.js";

/** Kernels that size a matrix up for the automatic choice. */
export const profileKernels = { binary, serial: { holdRows, nextLevel, profileRows } };
