// Triangular factors: how they are made on a fixed pattern, and solves with them.
import { addProduct, at, getInt, mul, swap, total } from "./lib/lanes";
import {} from "./lib/portable";
import { times } from "./lib/complex-entry";

export {
  countTriangles,
  eliminate,
  eliminateSymmetric,
  splitTriangles,
} from "../src/triangular/eliminate";
export { realSweep, transposedSweep } from "./lib/triangular-rows";
export { scheduleRows, scheduledSweep } from "./lib/triangular-schedule";
export { packStencil, stencilSweep } from "./lib/triangular-stencil";

/** y = scale∘x − T·y for a strictly triangular complex T, then Re(y·w). scale and w are optional. */
export function complexSweep(
  n: i32,
  backward: bool,
  pointers: usize,
  columns: usize,
  values: usize,
  scale: usize,
  x: usize,
  y: usize,
  w: usize,
): f64 {
  const signs = f64x2.replace_lane(f64x2.splat(1), 0, -1);
  let sum = f64x2.splat(0);
  for (let step = 0; step < n; step++) {
    const i = backward ? n - 1 - step : step;
    let byRe = f64x2.splat(0);
    let byIm = byRe;
    for (let k = getInt(pointers, i), end = getInt(pointers, i + 1); k < end; k++) {
      const known = v128.load(y + at(2 * getInt(columns, k)));
      byRe = addProduct(byRe, known, v128.load64_splat(values + at(2 * k)));
      byIm = addProduct(byIm, known, v128.load64_splat(values + at(2 * k), 8));
    }
    let result = v128.load(x + at(2 * i));
    if (scale) result = times(result, v128.load(scale + at(2 * i)));
    result = f64x2.sub(result, addProduct(byRe, signs, swap(byIm)));
    v128.store(y + at(2 * i), result);
    if (w) sum = addProduct(sum, result, v128.load(w + at(2 * i)));
  }
  return total(sum);
}

/** y[i] = scale[i]·x[order[i]], for entries of `width` doubles and a real scale. */
export function gather(n: i32, width: i32, order: usize, scale: usize, x: usize, y: usize): void {
  for (let i = 0; i < n; i++) {
    const from = x + at(width * getInt(order, i));
    const factor = load<f64>(scale + at(i));
    if (width === 1) store<f64>(y + at(i), factor * load<f64>(from));
    else v128.store(y + at(2 * i), mul(f64x2.splat(factor), v128.load(from)));
  }
}

/** y[order[i]] = scale[i]·x[i], the adjoint of `gather`. */
export function scatter(n: i32, width: i32, order: usize, scale: usize, x: usize, y: usize): void {
  for (let i = 0; i < n; i++) {
    const to = y + at(width * getInt(order, i));
    const factor = load<f64>(scale + at(i));
    if (width === 1) store<f64>(to, factor * load<f64>(x + at(i)));
    else v128.store(to, mul(f64x2.splat(factor), v128.load(x + at(2 * i))));
  }
}
