import { binary as single } from "../generated/frontal-single.js";
import { binary as double } from "../generated/frontal.js";
import type { Arena } from "../runtime/arena.js";
import type { Kernels } from "../runtime/family.js";
import { assemble } from "./assemble.js";
import type { Reals } from "./columns.js";
import { hasCandidates, pivotBatch } from "./pivot.js";
import { closeFront, factorSmallFronts } from "./small-fronts.js";
import { backward, forward, scaleIn, scaleOut } from "./substitute.js";
import { clearBlock, packRows, updateColumns } from "./update.js";

const serial = {
  backward,
  clearBlock,
  closeFront,
  factorSmallFronts,
  forward,
  hasCandidates,
  pivotBatch,
  scaleIn,
  scaleOut,
};
const split = { assemble, packRows, updateColumns };
const inDouble = { binary: double, serial, split };
const inSingle = { binary: single, serial, split };

export type FrontalKernels = Kernels<typeof inDouble>;

/** The kernels for the precision of these panels. */
export function frontalKernels(arena: Arena, panels: Reals): FrontalKernels {
  return arena.kernels(panels instanceof Float32Array ? inSingle : inDouble);
}
