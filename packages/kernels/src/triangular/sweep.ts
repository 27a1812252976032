import type { Arena } from "../runtime/arena.js";
import type { Argument } from "../runtime/family.js";
import { releaseCsr } from "../sparse/index.js";
import type { CsrData } from "../sparse/index.js";
import { triangularKernels } from "./family.js";
import { realSweep } from "./twins.js";

/** Solves (I + T)·y = scale∘x, and returns Re(y·w) if w is given. x may be y. */
export type TriangularSolve = (x: Float64Array, y: Float64Array, w?: Float64Array) => number;

/** These lay a solve out for the processor, which the twin has no use for. */
type ScheduleKernels = Record<"scheduleRows" | "scheduledSweep", (...args: Argument[]) => number>;

/** The integers of scratch that `scheduleRows` takes. */
const scheduleWork = (n: number): number => 5 * Math.min(n, 8192) + 64;

/**
 * The fastest solve with I + T, for a staged T that is strictly lower or strictly upper triangular.
 * It takes T and the staged `scale` over, and may free them.
 */
export function triangularSolve(
  arena: Arena,
  T: CsrData,
  part: "lower" | "upper",
  scale?: Float64Array,
): TriangularSolve {
  const { rows: n, field, rowPointers, columnIndices, values } = T;
  const backward = part === "upper";
  const kernels = arena.kernels(triangularKernels);
  if (field === "complex" || arena.backend.name === "js") {
    const sweep = field === "complex" ? kernels.complexSweep : realSweep;
    return (x, y, w) => sweep(n, backward, rowPointers, columnIndices, values, scale, x, y, w);
  }

  const { scheduleRows, scheduledSweep } = kernels as unknown as ScheduleKernels;
  const indices = arena.allocate(Int32Array, 3 * n + values.length + 1);
  const numbers = arena.allocate(Float64Array, values.length + (scale ? n : 0));
  const work = arena.allocate(Int32Array, scheduleWork(n));
  scheduleRows(n, backward, rowPointers, columnIndices, values, scale, indices, numbers, work);
  releaseCsr(arena, T);
  arena.release(work, ...(scale ? [scale] : []));
  const scaled = scale !== undefined;
  return (x, y, w) => scheduledSweep(indices, numbers, scaled, x, y, w);
}
