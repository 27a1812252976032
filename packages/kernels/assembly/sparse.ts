// Kernels on compressed rows. Repeated real products go through one of the formats in lib.
import { addProduct, at, getInt, imaginary, mul, setInt, swap, total } from "./lib/lanes";

export { diagonalPack, diagonalProduct } from "./lib/diagonals";
export { realProduct, rowWeights } from "./lib/rows";
export { findAsymmetric, hashMirrors } from "./lib/symmetry";
export { sliceCapacity, slicePack, sliceWork } from "./lib/slice-pack";
export { sliceProduct } from "./lib/slice-product";

/** Sets its sum to 1 if a row's pointers fall, or its columns are out of order or of range. */
export function findBadRows(
  from: i32,
  to: i32,
  sums: usize,
  cols: i32,
  entries: i32,
  pointers: usize,
  columns: usize,
): void {
  store<f64>(sums, 1);
  const first = getInt(pointers, from);
  // A column may fall only where a row begins, so two counts of falls must agree.
  let falls = 0;
  let k = first;
  for (let i = from; i < to; i++) {
    const end = getInt(pointers, i + 1);
    if (k < 0 || end < k || end > entries) return;
    if (end > k && k > first) falls -= i32(getInt(columns, k) <= getInt(columns, k - 1));
    k = end;
  }
  const end = k;
  let highest: u32 = first < end ? getInt(columns, first) : 0;
  let counts = i32x4.splat(0);
  let highs = counts;
  for (k = first + 1; k + 4 <= end; k += 4) {
    const four = v128.load(columns + 4 * k);
    counts = i32x4.sub(counts, i32x4.le_s(four, v128.load(columns + 4 * k - 4)));
    highs = i32x4.max_u(highs, four);
  }
  for (; k < end; k++) {
    falls += i32(getInt(columns, k) <= getInt(columns, k - 1));
    highest = max(highest, getInt(columns, k) as u32);
  }
  v128.store(sums, counts, 16);
  v128.store(sums, highs, 32);
  for (let lane = 0; lane < 4; lane++) {
    falls += getInt(sums + 16, lane);
    highest = max(highest, getInt(sums + 32, lane) as u32);
  }
  if (falls === 0 && (first === end || highest < (cols as u32))) store<f64>(sums, 0);
}

/** Writes the conjugate transpose. `outPointers` holds cols + 2 zeros. */
export function adjoint(
  rows: i32,
  cols: i32,
  pointers: usize,
  columns: usize,
  values: usize,
  width: i32,
  outPointers: usize,
  outColumns: usize,
  outValues: usize,
): void {
  for (let k = 0, entries = getInt(pointers, rows); k < entries; k++) {
    const j = getInt(columns, k) + 2;
    setInt(outPointers, j, getInt(outPointers, j) + 1);
  }
  for (let j = 2; j <= cols; j++) {
    setInt(outPointers, j, getInt(outPointers, j) + getInt(outPointers, j - 1));
  }
  for (let i = 0, index = columns, value = values; i < rows; i++) {
    for (const end = columns + 4 * getInt(pointers, i + 1); index < end; index += 4) {
      const cursor = outPointers + 4 * load<usize>(index);
      const slot = load<i32>(cursor, 4);
      store<i32>(cursor, slot + 1, 4);
      setInt(outColumns, slot, i);
      if (width === 1) store<u64>(outValues + at(slot), load<u64>(value));
      else {
        store<f64>(outValues + at(2 * slot), load<f64>(value));
        store<f64>(outValues + at(2 * slot), -load<f64>(value, 8), 8);
      }
      value += at(width);
    }
  }
}

/** y = alpha·A·x + beta·z for complex A, then Re(y·w). Without z or w, that part is left out. */
export function complexProduct(
  from: i32,
  to: i32,
  sums: usize,
  pointers: usize,
  columns: usize,
  values: usize,
  x: usize,
  y: usize,
  alpha: f64,
  beta: f64,
  z: usize,
  w: usize,
): void {
  let sum = f64x2.splat(0);
  for (let i = from; i < to; i++) {
    let byRe = f64x2.splat(0);
    let byIm = byRe;
    for (let k = getInt(pointers, i), end = getInt(pointers, i + 1); k < end; k++) {
      const entry = v128.load(x + at(2 * getInt(columns, k)));
      byRe = addProduct(byRe, entry, v128.load64_splat(values + at(2 * k)));
      byIm = addProduct(byIm, entry, v128.load64_splat(values + at(2 * k), 8));
    }
    let result = mul(f64x2.splat(alpha), addProduct(byRe, imaginary(1), swap(byIm)));
    if (z) result = addProduct(result, f64x2.splat(beta), v128.load(z + at(2 * i)));
    v128.store(y + at(2 * i), result);
    if (w) sum = addProduct(sum, result, v128.load(w + at(2 * i)));
  }
  store<f64>(sums, total(sum));
}
