// A real triangular solve, laid out so that the processor can overlap rows.
//
// In natural order each row of a grid waits for the one before it. So consecutive rows are cut into
// blocks, each just large enough to hold a few dozen independent chains, and a block's rows are taken by
// level, then by length. Neighbours in the schedule are then independent and mostly equally long,
// and the vectors are still passed through nearly in order.
//
// A schedule is a list of runs. `indices` holds a run's row count and row length, then for each row
// its own byte offset and those of its columns. `numbers` holds each row's scale, if there is one,
// and its values. A count of zero ends the list. Two rows of a level whose lengths differ by at most
// one go as a pair, in the lanes of a SIMD register: their run has the length's complement, and the
// two rows' data alternate.
import { add, addProduct, at, getInt, mul, setInt, total } from "./lanes";

const SMALLEST_BLOCK = 256;
const LARGEST_BLOCK = 8192;
/** The rows per level at which a block is large enough. */
const CHAINS = 32;
/** Longer rows hide their own latency, and are sorted as if they had this length. */
const LONG_ROW = 31;

/** A stable counting sort of the `count` items in `from`, by keys below `range`. */
function sortByKey(
  count: i32,
  range: i32,
  keys: usize,
  from: usize,
  to: usize,
  starts: usize,
): void {
  for (let key = 0; key <= range; key++) setInt(starts, key, 0);
  for (let r = 0; r < count; r++) {
    const key = getInt(keys, r) + 1;
    setInt(starts, key, getInt(starts, key) + 1);
  }
  for (let key = 1; key < range; key++) {
    setInt(starts, key, getInt(starts, key) + getInt(starts, key - 1));
  }
  for (let r = 0; r < count; r++) {
    const item = from ? getInt(from, r) : r;
    const key = getInt(keys, item);
    setInt(to, getInt(starts, key), item);
    setInt(starts, key, getInt(starts, key) + 1);
  }
}

/**
 * Writes the schedule of a strictly triangular matrix. `indices` needs room for 3n + entries + 1
 * integers, `numbers` for entries + n/2 doubles and the scale, and `work` for 5·min(n, 8192) + 64.
 */
export function scheduleRows(
  n: i32,
  backward: bool,
  pointers: usize,
  columns: usize,
  values: usize,
  scale: usize,
  indices: usize,
  numbers: usize,
  work: usize,
): void {
  const stride = (min(n, LARGEST_BLOCK) as usize) << 2;
  const levels = work;
  const lengths = levels + stride;
  const byLength = lengths + stride;
  const order = byLength + stride;
  const starts = order + stride;
  const direction = backward ? -1 : 1;
  let run: usize = 0;

  for (let done = 0; done < n;) {
    const first = backward ? n - 1 - done : done;
    const most = min(n - done, LARGEST_BLOCK);
    let count = 0;
    let depth = 1;
    for (; count < most && (count < SMALLEST_BLOCK || count < CHAINS * depth); count++) {
      const start = getInt(pointers, first + direction * count);
      const length = getInt(pointers, first + direction * count + 1) - start;
      let level = 0;
      for (let m = 0; m < length; m++) {
        const nearest = backward ? start + m : start + length - 1 - m;
        const place = direction * (getInt(columns, nearest) - first);
        if (place < 0) break;
        level = max(level, getInt(levels, place) + 1);
      }
      setInt(levels, count, level);
      setInt(lengths, count, min(length, LONG_ROW));
      depth = max(depth, level + 1);
    }
    sortByKey(count, LONG_ROW + 1, lengths, 0, byLength, starts);
    sortByKey(count, depth, levels, byLength, order, starts);

    for (let r = 0; r < count; r++) {
      const item = getInt(order, r);
      const other = getInt(order, min(r + 1, count - 1));
      const i = first + direction * item;
      const j = first + direction * other;
      const own = getInt(pointers, i + 1) - getInt(pointers, i);
      const others = getInt(pointers, j + 1) - getInt(pointers, j);
      const paired =
        other !== item && getInt(levels, other) === getInt(levels, item) && abs(own - others) <= 1;
      const length = paired ? max(own, others) : own;
      const shape = paired ? ~length : length;
      if (run === 0 || shape !== load<i32>(run, 4)) {
        run = indices;
        store<i32>(run, 0);
        store<i32>(run, shape, 4);
        indices += 8;
      }
      store<i32>(run, load<i32>(run) + 1);

      const lanes = paired ? 2 : 1;
      for (let lane = 0; lane < lanes; lane++) {
        const row = lane === 0 ? i : j;
        const start = getInt(pointers, row);
        const stored = lane === 0 ? own : others;
        setInt(indices, lane, at(row) as i32);
        if (scale) store<f64>(numbers + at(lane), load<f64>(scale + at(row)));
        const entries = scale ? numbers + at(lanes) : numbers;
        for (let m = 0; m < length; m++) {
          // The entry nearest to the diagonal was computed last, so it is used last. The shorter row
          // of a pair ends with zero times an unknown of the longer.
          const real = backward ? start + stored - 1 - m : start + m;
          const k = m < stored ? real : getInt(pointers, i + j - row);
          setInt(indices, lanes * (m + 1) + lane, at(getInt(columns, k)) as i32);
          store<f64>(entries + at(lanes * m + lane), m < stored ? load<f64>(values + at(k)) : 0);
        }
      }
      indices += ((lanes * (length + 1)) as usize) << 2;
      numbers += at(lanes * (length + i32(scale !== 0)));
      r += lanes - 1;
    }
    done += count;
  }
  store<i32>(indices, 0);
}

function term(indices: usize, numbers: usize, y: usize, m: usize): f64 {
  return load<f64>(numbers + 8 * m) * load<f64>(y + load<u32>(indices + 4 * m));
}

function pair(low: usize, high: usize): v128 {
  return v128.load64_lane(high, v128.load64_zero(low), 1);
}

/** One term of each row of a pair. */
function terms(indices: usize, numbers: usize, y: usize): v128 {
  return mul(v128.load(numbers), pair(y + load<u32>(indices), y + load<u32>(indices, 4)));
}

/** y = scale∘x − T·y in the order of a schedule, then y·w if w is given. */
export function scheduledSweep(
  indices: usize,
  numbers: usize,
  scaled: bool,
  x: usize,
  y: usize,
  w: usize,
): f64 {
  let dot: f64 = 0;
  let dots = f64x2.splat(0);
  for (let count = load<i32>(indices); count > 0; count = load<i32>(indices)) {
    const length = load<i32>(indices, 4);
    indices += 8;
    if (length < 0) {
      do {
        const low = load<u32>(indices) as usize;
        const high = load<u32>(indices, 4) as usize;
        indices += 8;
        let sums = pair(x + low, x + high);
        if (scaled) {
          sums = mul(sums, v128.load(numbers));
          numbers += 16;
        }
        let left = ~length;
        for (; left > 1; left -= 2, indices += 16, numbers += 32) {
          sums = f64x2.sub(
            sums,
            add(terms(indices, numbers, y), terms(indices + 8, numbers + 16, y)),
          );
        }
        if (left) {
          sums = f64x2.sub(sums, terms(indices, numbers, y));
          indices += 8;
          numbers += 16;
        }
        v128.store64_lane(y + low, sums, 0);
        v128.store64_lane(y + high, sums, 1);
        if (w) dots = addProduct(dots, sums, pair(w + low, w + high));
      } while (--count > 0);
      continue;
    }
    do {
      const row = load<u32>(indices) as usize;
      indices += 4;
      let sum = load<f64>(x + row);
      if (scaled) {
        sum *= load<f64>(numbers);
        numbers += 8;
      }
      let left = length;
      for (; left > 3; left -= 4, indices += 16, numbers += 32) {
        const early = term(indices, numbers, y, 0) + term(indices, numbers, y, 1);
        sum -= early + term(indices, numbers, y, 2);
        sum -= term(indices, numbers, y, 3);
      }
      if (left & 2) {
        sum -= term(indices, numbers, y, 0);
        sum -= term(indices, numbers, y, 1);
        indices += 8;
        numbers += 16;
      }
      if (left & 1) {
        sum -= term(indices, numbers, y, 0);
        indices += 4;
        numbers += 8;
      }
      store<f64>(y + row, sum);
      if (w) dot += sum * load<f64>(w + row);
    } while (--count > 0);
  }
  return dot + total(dots);
}
