// The product of packed panels, one tile of C at a time. A tile is two SIMD vectors high and four
// columns wide: eight accumulators are the most that V8 in Node 20 keeps in registers.

const COLUMNS = 4;
/** The bytes of a tile's column. */
const HEIGHT = 32;
/** The bytes of the left panel that stay in the second-level cache while the right one passes. */
const CACHED = 196608;

/** C is overwritten, not added to. */
export const FRESH = 1;
/** Each column of a triangle starts where the last one ends. */
export const PACKED = 2;
/** C has room for whole tiles, and what lies outside it is of no value. */
export const ROOMY = 4;

function addProduct<T>(sum: v128, a: v128, b: v128): v128 {
  return v128.add<T>(sum, v128.mul<T>(a, b));
}

function put<T>(c: usize, top: v128, bottom: v128, fresh: bool): void {
  v128.store(c, fresh ? top : v128.add<T>(top, v128.load(c)));
  v128.store(c, fresh ? bottom : v128.add<T>(bottom, v128.load(c, 16)), 16);
}

/** `count` tiles, one below the other. Column j + 1 lies step − j·shrink bytes after column j. */
function tiles<T>(
  count: i32,
  depth: i32,
  a: usize,
  right: usize,
  c: usize,
  step: usize,
  shrink: usize,
  fresh: bool,
): void {
  const end = right + usize(depth) * COLUMNS * sizeof<T>();
  for (; count > 0; count--, c += HEIGHT) {
    let c00 = f64x2.splat(0);
    let c01 = c00, c02 = c00, c03 = c00, c10 = c00, c11 = c00, c12 = c00, c13 = c00; // prettier-ignore
    let b = right;
    do {
      const a0 = v128.load(a);
      const a1 = v128.load(a, 16);
      let x = v128.load_splat<T>(b);
      c00 = addProduct<T>(c00, a0, x);
      c10 = addProduct<T>(c10, a1, x);
      x = v128.load_splat<T>(b, sizeof<T>());
      c01 = addProduct<T>(c01, a0, x);
      c11 = addProduct<T>(c11, a1, x);
      x = v128.load_splat<T>(b, 2 * sizeof<T>());
      c02 = addProduct<T>(c02, a0, x);
      c12 = addProduct<T>(c12, a1, x);
      x = v128.load_splat<T>(b, 3 * sizeof<T>());
      c03 = addProduct<T>(c03, a0, x);
      c13 = addProduct<T>(c13, a1, x);
      a += HEIGHT;
      b += COLUMNS * sizeof<T>();
    } while (b < end);
    put<T>(c, c00, c10, fresh);
    put<T>(c + step, c01, c11, fresh);
    put<T>(c + 2 * step - shrink, c02, c12, fresh);
    put<T>(c + 3 * (step - shrink), c03, c13, fresh);
  }
}

/** See `multiplyPanels` in src/blocked/tiles.ts. `spare` has room for one tile. */
export function multiplyPanels<T>(
  from: i32,
  to: i32,
  rows: i32,
  depth: i32,
  a: usize,
  b: usize,
  c: usize,
  stride: i32,
  slope: i32,
  form: i32,
  spare: usize,
): void {
  const size = i32(sizeof<T>());
  const height = HEIGHT / size;
  const shrink = form & PACKED ? slope : 0;
  const fresh = (form & FRESH) !== 0;
  const band = max(1, CACHED / HEIGHT / depth) * height;
  if (form & ROOMY) rows = (rows + height - 1) & -height;
  for (let top = (from * slope) & -height; top < rows; top += band) {
    const bottom = min(top + band, rows);
    for (let j = from; j < to && j * slope < bottom; j += COLUMNS) {
      const right = b + usize(j * depth * size);
      const column = c + usize(j * stride - shrink * i32((i64(j) * (j + 1)) >> 1)) * size;
      const step = stride - shrink * (j + 1);
      for (let i = max(top, (j * slope) & -height); i < bottom;) {
        const left = a + usize(i * depth * size);
        const inside = form & ROOMY || (j + COLUMNS <= to && i >= (j + COLUMNS - 1) * slope);
        const whole = inside ? (bottom - i) / height : 0;
        if (whole > 0) {
          tiles<T>(whole, depth, left, right, column + i * size, step * size, shrink * size, fresh);
          i += whole * height;
          continue;
        }
        tiles<T>(1, depth, left, right, spare, HEIGHT, 0, true);
        for (let q = 0, target = column; q < min(COLUMNS, to - j); q++) {
          for (let r = max(i, (j + q) * slope), last = min(i + height, rows); r < last; r++) {
            const term = load<T>(spare + q * HEIGHT + (r - i) * size);
            store<T>(target + r * size, fresh ? term : load<T>(target + r * size) + term);
          }
          target += (step - q * shrink) * size;
        }
        i += height;
      }
    }
  }
}
