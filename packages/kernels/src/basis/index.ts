import { binary } from "../generated/basis.js";
import type { Arena } from "../runtime/arena.js";
import { MAX_SUMS, splitRange } from "../runtime/family.js";
import * as twins from "./twins.js";

/** Products with a list of vectors. Ranges count doubles. */
export const basisKernels = {
  binary,
  split: {
    project: twins.project,
    projectComplex: twins.projectComplex,
    accumulate: twins.accumulate,
    accumulateComplex: twins.accumulateComplex,
    transform: twins.transform,
  },
};

type Basis = readonly Float64Array[];

const batch = (basis: Basis, first: number, size: number): Basis =>
  basis.length <= size ? basis : basis.slice(first, first + size);

/** h = Vᴴw, for any number of vectors. `width` is the doubles per entry; `h` is an ordinary array. */
export function project(
  arena: Arena,
  width: number,
  basis: Basis,
  w: Float64Array,
  h: Float64Array,
): void {
  const kernels = arena.kernels(basisKernels);
  const kernel = width === 1 ? kernels.project : kernels.projectComplex;
  const size = MAX_SUMS / width;
  for (let first = 0; first < basis.length; first += size) {
    const part = batch(basis, first, size);
    const count = width * part.length;
    const sums = kernel(splitRange(w.length, count), count, part.length, part, w);
    for (let j = 0; j < count; j++) h[width * first + j] = sums[j];
  }
}

/**
 * w += factor·V·c, for at least one vector; returns ‖w‖². `width` is the doubles per coefficient,
 * and `scratch` holds 256 numbers of the arena.
 */
export function accumulate(
  arena: Arena,
  width: number,
  basis: Basis,
  c: ArrayLike<number>,
  factor: number,
  w: Float64Array,
  scratch: Float64Array,
): number {
  const kernels = arena.kernels(basisKernels);
  const kernel = width === 1 ? kernels.accumulate : kernels.accumulateComplex;
  const size = MAX_SUMS / width;
  let squares = 0;
  for (let first = 0; first < basis.length; first += size) {
    const part = batch(basis, first, size);
    const count = width * part.length;
    for (let j = 0; j < count; j++) scratch[j] = factor * c[width * first + j];
    for (let j = count; j % 4 !== 0; j++) scratch[j] = 0;
    squares = kernel(splitRange(w.length, count), 1, part.length, part, scratch, w)[0];
  }
  return squares;
}

/** out = V·Q, for a real Q stored by columns in an ordinary array. `out` may share vectors with V. */
export function transform(arena: Arena, basis: Basis, q: Float64Array, out: Basis): void {
  if (out.length === 0) return;
  const count = basis.length;
  const split = splitRange(out[0].length, count);
  const held = arena.hold(q);
  const scratch = arena.allocate(Float64Array, Math.ceil(split.length / split.grain) * 64 * count);
  const kernels = arena.kernels(basisKernels);
  kernels.transform(split, 0, count, basis, out.length, out, held, scratch, split.grain);
  arena.release(held, scratch);
}
