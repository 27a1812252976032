import { binary } from "../generated/halo.js";

/** out = x at the listed places. `width` is the doubles per entry. */
function pick(
  count: number,
  width: number,
  places: Int32Array,
  x: Float64Array,
  out: Float64Array,
): void {
  for (let k = 0; k < count; k++) {
    for (let c = 0; c < width; c++) out[width * k + c] = x[width * places[k] + c];
  }
}

/** Adds alpha·t to y at the listed places, and returns by how much that changes y·w. w is not y. */
function spread(
  count: number,
  width: number,
  places: Int32Array,
  alpha: number,
  t: Float64Array,
  y: Float64Array,
  w?: Float64Array,
): number {
  let sum = 0;
  for (let k = 0; k < count; k++) {
    for (let c = 0; c < width; c++) {
      const added = alpha * t[width * k + c];
      y[width * places[k] + c] += added;
      if (w) sum += added * w[width * places[k] + c];
    }
  }
  return sum;
}

/** The two ends of an exchange between processes. */
export const haloKernels = { binary, serial: { pick, spread } };
