// Products with a real dense matrix that is stored by rows. Four rows go at a time, so that the
// vectors are read a quarter as often.
import {} from "./lib/portable";
import { add, addProduct, at, total } from "./lib/lanes";

export { moveColumns } from "../src/table/columns";

/** out[k] = (row k)·x, for the rows at these addresses. */
function dots(a: usize, b: usize, c: usize, d: usize, cols: i32, x: usize, out: usize): void {
  const end = at(cols & ~1);
  let sa = f64x2.splat(0),
    sb = sa,
    sc = sa,
    sd = sa;
  for (let i: usize = 0; i < end; i += 16) {
    const pair = v128.load(x + i);
    sa = addProduct(sa, pair, v128.load(a + i));
    sb = addProduct(sb, pair, v128.load(b + i));
    sc = addProduct(sc, pair, v128.load(c + i));
    sd = addProduct(sd, pair, v128.load(d + i));
  }
  if (cols & 1) {
    const last = v128.load64_zero(x + end);
    sa = addProduct(sa, last, v128.load64_zero(a + end));
    sb = addProduct(sb, last, v128.load64_zero(b + end));
    sc = addProduct(sc, last, v128.load64_zero(c + end));
    sd = addProduct(sd, last, v128.load64_zero(d + end));
  }
  store<f64>(out, total(sa));
  store<f64>(out, total(sb), 8);
  store<f64>(out, total(sc), 16);
  store<f64>(out, total(sd), 24);
}

/** y += Σ t[k]·(row k) */
function addRows(a: usize, b: usize, c: usize, d: usize, cols: i32, t: usize, y: usize): void {
  const end = at(cols & ~1);
  const ta = v128.load64_splat(t);
  const tb = v128.load64_splat(t, 8);
  const tc = v128.load64_splat(t, 16);
  const td = v128.load64_splat(t, 24);
  for (let i: usize = 0; i < end; i += 16) {
    const first = addProduct(
      addProduct(v128.load(y + i), ta, v128.load(a + i)),
      tb,
      v128.load(b + i),
    );
    v128.store(y + i, addProduct(addProduct(first, tc, v128.load(c + i)), td, v128.load(d + i)));
  }
  if (cols & 1) {
    let sum = load<f64>(y + end) + load<f64>(t) * load<f64>(a + end);
    sum += load<f64>(t, 8) * load<f64>(b + end) + load<f64>(t, 16) * load<f64>(c + end);
    store<f64>(y + end, sum + load<f64>(t, 24) * load<f64>(d + end));
  }
}

/**
 * {@link addRows} for four adjacent rows, and {@link dots} for the next four, whose results replace t.
 * The arithmetic on the first, which are in the cache, hides the wait for the others.
 */
function addAndDot(a: usize, cols: i32, t: usize, x: usize, y: usize): void {
  const step = at(cols);
  const end = at(cols & ~1);
  const b = a + step;
  const c = b + step;
  const d = c + step;
  const next = d + step;
  const ta = v128.load64_splat(t);
  const tb = v128.load64_splat(t, 8);
  const tc = v128.load64_splat(t, 16);
  const td = v128.load64_splat(t, 24);
  let sa = f64x2.splat(0),
    sb = sa,
    sc = sa,
    sd = sa;
  for (let i: usize = 0; i < end; i += 16) {
    const pair = v128.load(x + i);
    const ahead = next + i;
    sa = addProduct(sa, pair, v128.load(ahead));
    sb = addProduct(sb, pair, v128.load(ahead + step));
    sc = addProduct(sc, pair, v128.load(ahead + 2 * step));
    sd = addProduct(sd, pair, v128.load(ahead + 3 * step));
    const first = addProduct(
      addProduct(v128.load(y + i), ta, v128.load(a + i)),
      tb,
      v128.load(b + i),
    );
    v128.store(y + i, addProduct(addProduct(first, tc, v128.load(c + i)), td, v128.load(d + i)));
  }
  if (cols & 1) {
    inline.always(addRows(a + end, b + end, c + end, d + end, 1, t, y + end));
    const last = v128.load64_zero(x + end);
    sa = addProduct(sa, last, v128.load64_zero(next + end));
    sb = addProduct(sb, last, v128.load64_zero(next + end + step));
    sc = addProduct(sc, last, v128.load64_zero(next + end + 2 * step));
    sd = addProduct(sd, last, v128.load64_zero(next + end + 3 * step));
  }
  store<f64>(t, total(sa));
  store<f64>(t, total(sb), 8);
  store<f64>(t, total(sc), 16);
  store<f64>(t, total(sd), 24);
}

/**
 * One pass over the rows of the range. With x it forms t = A·x, and else takes t from y. With `shares`
 * it leaves Aᵀt in the share of this chunk, and else t in y.
 */
export function sweepRows(
  from: i32,
  to: i32,
  sums: usize,
  A: usize,
  cols: i32,
  x: usize,
  y: usize,
  shares: usize,
  grain: i32,
): void {
  const share = shares + at((from / grain) * cols);
  for (let j = 0; shares && j < cols; j++) store<f64>(share + at(j), 0);
  let isAhead = false;
  for (let i = from; i < to; i += 4) {
    // A short last group repeats its last row.
    const count = min(4, to - i);
    const a = A + at(i * cols);
    const b = a + at(min(1, count - 1) * cols);
    const c = a + at(min(2, count - 1) * cols);
    const d = a + at((count - 1) * cols);
    if (x && !isAhead) inline.always(dots(a, b, c, d, cols, x, sums));
    for (let k = 0; !x && k < count; k++) store<f64>(sums + at(k), load<f64>(y + at(i + k)));
    for (let k = count; k < 4; k++) store<f64>(sums + at(k), 0);
    isAhead = x !== 0 && shares !== 0 && i + 8 <= to;
    if (isAhead) addAndDot(a, cols, sums, x, share);
    else if (shares) inline.always(addRows(a, b, c, d, cols, sums, share));
    else for (let k = 0; k < count; k++) store<f64>(y + at(i + k), load<f64>(sums + at(k)));
  }
}

/** y += G·x for a symmetric G, from its lower triangle stored by columns. Two columns go at a time. */
export function addSymmetric(n: i32, G: usize, x: usize, y: usize): void {
  if (n & 1) {
    let sum = load<f64>(G) * load<f64>(x);
    for (let i = at(1); i < at(n); i += 8) {
      sum += load<f64>(G + i) * load<f64>(x + i);
      store<f64>(y + i, load<f64>(y + i) + load<f64>(G + i) * load<f64>(x));
    }
    store<f64>(y, load<f64>(y) + sum);
  }
  for (let j = n & 1; j < n; j += 2) {
    const a = G + at(j * n);
    const b = a + at(n);
    const xa = v128.load64_splat(x + at(j));
    const xb = v128.load64_splat(x + at(j), 8);
    let sa = f64x2.splat(0),
      sb = sa;
    for (let i = at(j + 2); i < at(n); i += 16) {
      const ga = v128.load(a + i);
      const gb = v128.load(b + i);
      sa = addProduct(sa, ga, v128.load(x + i));
      sb = addProduct(sb, gb, v128.load(x + i));
      v128.store(y + i, addProduct(addProduct(v128.load(y + i), ga, xa), gb, xb));
    }
    const second = v128.load64_lane(b + at(j + 1), v128.load64_zero(a + at(j + 1)), 1);
    const corner = addProduct(
      addProduct(v128.load(y + at(j)), v128.load(a + at(j)), xa),
      second,
      xb,
    );
    v128.store(y + at(j), add(corner, f64x2.replace_lane(f64x2.splat(total(sa)), 1, total(sb))));
  }
}
