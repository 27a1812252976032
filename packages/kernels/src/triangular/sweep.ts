import type { Arena } from "../runtime/arena.js";
import type { Argument } from "../runtime/family.js";
import { adjointCsr, releaseCsr } from "../sparse/index.js";
import type { CsrData } from "../sparse/index.js";
import { triangularKernels } from "./family.js";

/** Solves (I + T)·y = scale∘x, and returns Re(y·w) if w is given. x may be y. */
export type TriangularSolve = (x: Float64Array, y: Float64Array, w?: Float64Array) => number;

/** These lay a solve out for the processor, which the twin has no use for. */
type LayoutKernels = Record<
  "packStencil" | "stencilSweep" | "scheduleRows" | "scheduledSweep",
  (...args: Argument[]) => number
>;

const layoutKernels = (arena: Arena): LayoutKernels =>
  arena.kernels(triangularKernels) as unknown as LayoutKernels;

/** The solve of assembly/lib/triangular-stencil.ts, if the runs of rows are long enough for it. */
function asStencil(
  arena: Arena,
  { rows: n, rowPointers, columnIndices, values }: CsrData,
  backward: boolean,
  scale?: Float64Array,
): TriangularSolve | undefined {
  const { packStencil, stencilSweep } = layoutKernels(arena);
  const capacity = 1 + ((2 * n + values.length) >> 3);
  const runs = arena.allocate(Int32Array, capacity);
  const numbers = arena.allocate(Float64Array, values.length + (scale ? 2 * n : n));
  if (
    packStencil(n, backward, rowPointers, columnIndices, values, scale, runs, capacity, numbers)
  ) {
    const scaled = scale !== undefined;
    return (x, y, w) => stencilSweep(n, backward, runs, numbers, scaled, x, y, w);
  }
  arena.release(runs, numbers);
  return undefined;
}

/** The solve of assembly/lib/triangular-schedule.ts. */
function scheduled(
  arena: Arena,
  { rows: n, rowPointers, columnIndices, values }: CsrData,
  backward: boolean,
  scale?: Float64Array,
): TriangularSolve {
  const { scheduleRows, scheduledSweep } = layoutKernels(arena);
  const indices = arena.allocate(Int32Array, 3 * n + values.length + 1);
  const numbers = arena.allocate(Float64Array, values.length + (n >> 1) + (scale ? n : 0));
  const work = arena.allocate(Int32Array, 5 * Math.min(n, 8192) + 64);
  scheduleRows(n, backward, rowPointers, columnIndices, values, scale, indices, numbers, work);
  arena.release(work);
  const scaled = scale !== undefined;
  return (x, y, w) => scheduledSweep(indices, numbers, scaled, x, y, w);
}

/** Rows with this many entries on average hide the wait for the row before. */
const LONG_ROWS = 8;

function gainsFromLayout(arena: Arena, { rows, field, values }: CsrData): boolean {
  return field === "real" && arena.backend.name === "wasm" && values.length < LONG_ROWS * rows;
}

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
  if (!gainsFromLayout(arena, T)) {
    const sweep = field === "complex" ? kernels.complexSweep : kernels.realSweep;
    return (x, y, w) => sweep(n, backward, rowPointers, columnIndices, values, scale, x, y, w);
  }

  const solve = asStencil(arena, T, backward, scale) ?? scheduled(arena, T, backward, scale);
  releaseCsr(arena, T);
  if (scale) arena.release(scale);
  return solve;
}

/**
 * The solves with I + L and, with `scale`, with I + Lᴴ, for a staged strictly lower L. It takes L and
 * the staged `scale` over. Where it can, it serves both from the one copy of L.
 */
export function hermitianSolves(
  arena: Arena,
  L: CsrData,
  scale?: Float64Array,
): { forward: TriangularSolve; backward: TriangularSolve } {
  const { rows: n, field, rowPointers, columnIndices, values } = L;
  const { transposedSweep } = arena.kernels(triangularKernels);
  const backward: TriangularSolve =
    field === "complex" || gainsFromLayout(arena, L)
      ? triangularSolve(arena, adjointCsr(arena, L), "upper", scale)
      : (x, y, w) => transposedSweep(n, rowPointers, columnIndices, values, scale, x, y, w);
  return { forward: triangularSolve(arena, L, "lower"), backward };
}
