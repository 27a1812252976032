import { KrylovError } from "@krylov/core";
import type { NonlinearSystem, OptionSpecs } from "@krylov/core";

/** The options of the nonlinear sweeps. */
export interface NonlinearSweepOptions {
  /** The relaxation factor, between 0 and 2. The default is 1. */
  omega: number;
  /** The unknowns in a block. The default is the problem's `blockSize`, or else 1. */
  blockSize: number | undefined;
}

export const sweepOptions: OptionSpecs<NonlinearSweepOptions> = {
  omega: { type: "number", above: 0, below: 2, default: 1, summary: "The relaxation factor" },
  blockSize: {
    type: "integer",
    min: 1,
    summary: "The unknowns in a block; by default the problem's own blockSize, or 1",
  },
};

export function blockSizeOf(system: NonlinearSystem, options: NonlinearSweepOptions): number {
  const size = options.blockSize ?? system.blockSize ?? 1;
  if (Number.isInteger(size) && size >= 1) return size;
  const message = `f.blockSize must be a whole number from 1 up, not ${size}.`;
  throw new KrylovError("invalid-argument", message, { argument: "f" });
}
