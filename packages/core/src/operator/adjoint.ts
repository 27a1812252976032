import { withArena } from "@krylov/kernels";
import { stageAdjoint } from "@krylov/kernels/sparse";
import { keepCsr } from "@krylov/kernels/triangular";
import type { CsrData } from "./types.js";

/** Aᴴ of valid compressed rows, in ordinary memory. */
export function adjointEntries(A: CsrData): CsrData {
  return withArena((arena) => keepCsr(stageAdjoint(arena, A)));
}
