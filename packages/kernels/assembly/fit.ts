// Reflections, products with |A|, and dot products in twice the precision. Dense matrices are real
// and stored by columns.
import {} from "./lib/portable";
import { add, addProduct, at, mul, total } from "./lib/lanes";

export { normalRows } from "../src/fit/normal";
export { columnSizes, columnSquares, rowSizes } from "../src/fit/sparse";

function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** c ← c − τ·(v·c)·v for each column c, and in `squares` the squared length of all but its first entry. */
export function reflect(
  from: i32,
  to: i32,
  sums: usize,
  v: usize,
  length: i32,
  tau: f64,
  C: usize,
  stride: i32,
  squares: usize,
): void {
  // v[0] is 1, and the rest goes four entries at a time.
  const end = at(1 + ((length - 1) & ~3));
  for (let j = from; j < to; j++) {
    const c = C + at(j * stride);
    let low = f64x2.splat(0),
      high = low;
    for (let i: usize = 8; i < end; i += 32) {
      low = addProduct(low, v128.load(v + i), v128.load(c + i));
      high = addProduct(high, v128.load(v + i, 16), v128.load(c + i, 16));
    }
    let along = total(add(low, high)) + load<f64>(c);
    for (let i = end; i < at(length); i += 8) along += load<f64>(v + i) * load<f64>(c + i);
    along *= -tau;
    store<f64>(c, load<f64>(c) + along);
    const factor = f64x2.splat(along);
    low = high = f64x2.splat(0);
    for (let i: usize = 8; i < end; i += 32) {
      const first = addProduct(v128.load(c + i), factor, v128.load(v + i));
      const second = addProduct(v128.load(c + i, 16), factor, v128.load(v + i, 16));
      v128.store(c + i, first);
      v128.store(c + i, second, 16);
      low = addProduct(low, first, first);
      high = addProduct(high, second, second);
    }
    let sum = total(add(low, high));
    for (let i = end; i < at(length); i += 8) {
      const entry = load<f64>(c + i) + along * load<f64>(v + i);
      store<f64>(c + i, entry);
      sum += entry * entry;
    }
    store<f64>(squares + at(j), sum);
  }
}

/** y = |A|·x, in the rows of the range. */
export function denseRowSizes(
  from: i32,
  to: i32,
  sums: usize,
  A: usize,
  rows: i32,
  cols: i32,
  x: usize,
  y: usize,
): void {
  const end = at(from + ((to - from) & ~1));
  for (let i = from; i < to; i++) store<f64>(y + at(i), 0);
  for (let j = 0; j < cols; j++) {
    const a = A + at(j * rows);
    const factor = v128.load64_splat(x + at(j));
    for (let i = at(from); i < end; i += 16)
      v128.store(y + i, addProduct(v128.load(y + i), factor, f64x2.abs(v128.load(a + i))));
    if (end < at(to))
      store<f64>(y + end, load<f64>(y + end) + abs(load<f64>(a + end)) * load<f64>(x + at(j)));
  }
}

/** x = |A|ᵀ·y, in the columns of the range. */
export function denseColumnSizes(
  from: i32,
  to: i32,
  sums: usize,
  A: usize,
  rows: i32,
  y: usize,
  x: usize,
): void {
  const end = at(rows & ~1);
  for (let j = from; j < to; j++) {
    const a = A + at(j * rows);
    let sum = f64x2.splat(0);
    for (let i: usize = 0; i < end; i += 16)
      sum = addProduct(sum, f64x2.abs(v128.load(a + i)), v128.load(y + i));
    const rest = rows & 1 ? abs(load<f64>(a + end)) * load<f64>(y + end) : 0;
    store<f64>(x + at(j), total(sum) + rest);
  }
}

/** The leading 26 bits, by Veltkamp's splitting. */
function head(a: v128): v128 {
  const spread = mul(a, f64x2.splat(134217729));
  return sub(spread, sub(spread, a));
}

/** a + b − sum exactly, where sum is a + b rounded. */
function sumError(a: v128, b: v128, sum: v128): v128 {
  const part = sub(sum, a);
  return add(sub(a, sub(sum, part)), sub(b, part));
}

/** x = Aᵀ·y as if in twice the precision (Ogita, Rump and Oishi's Dot2), in the columns of the range. */
export function preciseDots(
  from: i32,
  to: i32,
  sums: usize,
  A: usize,
  rows: i32,
  y: usize,
  x: usize,
): void {
  for (let j = from; j < to; j++) {
    const column = A + at(j * rows);
    let sum = f64x2.splat(0),
      errors = sum;
    for (let i = 0; i < rows; i += 2) {
      const a = i + 1 < rows ? v128.load(column + at(i)) : v128.load64_zero(column + at(i));
      const b = i + 1 < rows ? v128.load(y + at(i)) : v128.load64_zero(y + at(i));
      const a1 = head(a);
      const b1 = head(b);
      const a2 = sub(a, a1);
      const b2 = sub(b, b1);
      const product = mul(a, b);
      const lost = addProduct(addProduct(sub(mul(a1, b1), product), a1, b2), a2, b1);
      const next = add(sum, product);
      errors = add(errors, add(sumError(sum, product, next), addProduct(lost, a2, b2)));
      sum = next;
    }
    store<f64>(x + at(j), total(sum) + total(errors));
  }
}
