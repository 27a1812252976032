// Converts CSR to the sliced format in one pass. Each chunk of windows writes its own streams, which
// begin where the worst case of the chunks before it would end.
import { at, getInt, setInt } from "./lanes";
import {
  BANDED,
  FIRST_COLUMN,
  FLAGS,
  GROUPS,
  INDICES,
  NARROW,
  RECORD,
  ROWS,
  SLICES,
  VALUES,
  WINDOW,
  WORK,
} from "./slice-format";
import { windowAt } from "./slice-product";

/** Longer rows are not sliced. */
const LONG_ROW = 48;
/** Shorter rows gain nothing from sharing their indices. */
const GROUPED_ROW = 12;
/** The rows of a slice that must have an entry on a diagonal for it to become a run. */
const RUN_ROWS = 6;

// Globals belong to an instance, and each thread has its own.
let pointers: usize = 0;
let columns: usize = 0;
let values: usize = 0;
let indexOut: usize = 0;
let valueOut: usize = 0;
let firstColumn = 0;
let narrow = false;

function rowLength(row: i32): i32 {
  return getInt(pointers, row + 1) - getInt(pointers, row);
}

function putIndex(slot: i32, column: i32): void {
  if (narrow) store<u16>(indexOut + ((slot as usize) << 1), (column - firstColumn) as u16);
  else setInt(indexOut, slot, (column - firstColumn) << 3);
}

/** Fills a slot of the indices and of the values with CSR entry k. */
function putEntry(slot: i32, k: i32): void {
  putIndex(slot, getInt(columns, k));
  store<f64>(valueOut + at(slot), load<f64>(values + at(k)));
}

function putPadding(slot: i32): void {
  putIndex(slot, firstColumn);
  store<f64>(valueOut + at(slot), 0);
}

/** Fills one lane of a slice's gathers with the CSR entries from `start` to `end`, and pads it. */
function putLane<I>(lane: i32, start: i32, end: i32, gathers: i32): void {
  const base = firstColumn;
  const shift = sizeof<I>() === 2 ? 0 : 3;
  let index = indexOut + lane * sizeof<I>();
  let value = valueOut + at(lane);
  const filled = value + at(8 * (end - start));
  const padded = value + at(8 * gathers);
  let column = columns + 4 * start;
  let entry = values + at(start);
  for (; value < filled; index += 8 * sizeof<I>(), value += 64, column += 4, entry += 8) {
    store<I>(index, ((load<i32>(column) - base) << shift) as I);
    store<u64>(value, load<u64>(entry));
  }
  for (; value < padded; index += 8 * sizeof<I>(), value += 64) {
    store<I>(index, 0 as I);
    store<u64>(value, 0);
  }
}

function skip(indices: i32, numbers: i32): void {
  indexOut += (indices as usize) << (narrow ? 1 : 2);
  valueOut += at(numbers);
}

/** Packs 8 rows that are shifts of each other, the usual case in a stencil. False if they are not. */
function packShiftedRows(row: i32): bool {
  const start = getInt(pointers, row);
  const length = rowLength(row);
  for (let r = 1; r < 8; r++) if (rowLength(row + r) !== length) return false;
  for (let k = start; k < start + 7 * length; k++) {
    if (getInt(columns, k + length) !== getInt(columns, k) + 1) return false;
  }
  store<u32>(indexOut, length);
  indexOut += 4;
  for (let k = start; k < start + length; k++, indexOut += 4, valueOut += 64) {
    store<i32>(indexOut, (getInt(columns, k) - firstColumn) << 3);
    for (let r = 0; r < 8; r++)
      store<f64>(valueOut + at(r), load<f64>(values + at(k + r * length)));
  }
  return true;
}

/**
 * Packs 8 consecutive rows as runs and gathers, and returns the number of gathers, or −1 if the
 * values would pass `limit`. Runs are sought along the diagonals of the longest row.
 */
function packBandedSlice(row: i32, cols: i32, limit: usize, scratch: usize): i32 {
  const cursors = scratch;
  const taken = scratch + 32; // Per row, a bit for each entry that went into a run.
  let longest = 0;
  for (let r = 0; r < 8; r++) {
    setInt(cursors, r, getInt(pointers, row + r));
    store<u64>(taken + at(r), 0);
    if (rowLength(row + r) > rowLength(row + longest)) longest = r;
  }
  if (rowLength(row + longest) > 64 || valueOut + 2 * at(8 * rowLength(row + longest)) > limit)
    return -1;
  if (packShiftedRows(row)) return 0;

  const head = indexOut;
  let runs = 0;
  indexOut += 4;
  for (let k = getInt(pointers, row + longest); k < getInt(pointers, row + longest + 1); k++) {
    const start = getInt(columns, k) - longest;
    if (start < 0 || start + 8 > cols) continue;
    let present = 0;
    for (let r = 0; r < 8; r++) {
      const end = getInt(pointers, row + r + 1);
      let cursor = getInt(cursors, r);
      while (cursor < end && getInt(columns, cursor) < start + r) cursor++;
      setInt(cursors, r, cursor);
      if (cursor < end && getInt(columns, cursor) === start + r) present |= 1 << r;
    }
    if (popcnt(present) < RUN_ROWS) continue;
    for (let r = 0; r < 8; r++) {
      const cursor = getInt(cursors, r);
      const here = (present >> r) & 1;
      store<f64>(valueOut + at(r), here ? load<f64>(values + at(cursor)) : 0);
      const bit = (here as u64) << ((cursor - getInt(pointers, row + r)) as u64);
      store<u64>(taken + at(r), load<u64>(taken + at(r)) | bit);
    }
    store<i32>(indexOut, (start - firstColumn) << 3);
    indexOut += 4;
    valueOut += 64;
    runs++;
  }

  let gathers = 0;
  for (let r = 0; r < 8; r++) {
    gathers = max(gathers, rowLength(row + r) - (popcnt(load<u64>(taken + at(r))) as i32));
  }
  for (let r = 0; r < 8; r++) {
    let slot = r;
    let bits = load<u64>(taken + at(r));
    for (let k = getInt(pointers, row + r); k < getInt(pointers, row + r + 1); k++, bits >>= 1) {
      if (bits & 1) continue;
      putEntry(slot, k);
      slot += 8;
    }
    for (; slot < 8 * gathers; slot += 8) putPadding(slot);
  }
  skip(8 * gathers, 8 * gathers);
  store<u32>(head, runs | (gathers << 8));
  return gathers;
}

/** Where the values from `start` on already stand among those from `first`. They are then dropped. */
function shareValues(first: usize, start: usize): usize {
  const size = valueOut - start;
  for (let earlier = first; size > 0 && earlier + size <= start; earlier += size) {
    let same: usize = 0;
    while (same < size && load<u64>(earlier + same) === load<u64>(start + same)) same += 8;
    if (same < size) continue;
    valueOut = start;
    return earlier;
  }
  return start;
}

/**
 * Tries the banded layout, and gives up once it has gathered or padded too much to be the better.
 * What it has gathered is weighed against the entries of `credit` more rows than it has seen.
 */
function packBanded(row: i32, cols: i32, credit: i32, scratch: usize): bool {
  const entries = getInt(pointers, row + WINDOW) - getInt(pointers, row);
  const first = valueOut;
  const limit = valueOut + at(entries + (entries >> 2) + WINDOW);
  let gathered = 0;
  for (let r = 0; r < WINDOW; r += 8) {
    const head = indexOut;
    const start = valueOut;
    const gathers = packBandedSlice(row + r, cols, limit, scratch);
    gathered += 8 * gathers;
    const seen = getInt(pointers, row + min(r + 8 + credit, WINDOW)) - getInt(pointers, row);
    if (gathers < 0 || 2 * gathered > seen) return false;
    store<u16>(head, ((shareValues(first, start) - first) >> 6) as u16, 2);
  }
  return true;
}

function repeatsPattern(row: i32): bool {
  const length = rowLength(row);
  if (rowLength(row - 1) !== length) return false;
  for (let k = getInt(pointers, row); k < getInt(pointers, row + 1); k++) {
    if (getInt(columns, k) !== getInt(columns, k - length)) return false;
  }
  return true;
}

function packGroup(row: i32, place: i32, size: i32): void {
  const start = getInt(pointers, row);
  const length = rowLength(row);
  const padded = size === 1 ? (length + 3) & ~3 : (length + 1) & ~1;
  store<u32>(indexOut, place | (size << 16));
  store<u32>(indexOut, padded, 4);
  indexOut += 8;
  for (let k = 0; k < padded; k++) {
    putIndex(k, getInt(columns, start + min(k, length - 1)));
    for (let r = 0; r < size; r++) {
      const value = k < length ? load<f64>(values + at(start + r * length + k)) : 0;
      store<f64>(valueOut + at((k & ~1) * size + 2 * r + (k & 1)), value);
    }
  }
  skip(padded, padded * size);
}

function packSorted(record: usize, row: i32, rows: i32, scratch: usize): void {
  // A list of rows for each length, linked through `next`.
  const heads = scratch;
  const next = heads + 4 * (LONG_ROW + 1);
  const order = next + 4 * WINDOW;
  for (let length = 0; length <= LONG_ROW; length++) setInt(heads, length, -1);
  let groups = 0;
  for (let r = rows - 1; r >= 0; r--) {
    const length = rowLength(row + r);
    let size = 1;
    while (length >= GROUPED_ROW && size < 3 && r > 0 && repeatsPattern(row + r)) {
      size++;
      r--;
    }
    if (size > 1 || length > LONG_ROW) {
      packGroup(row + r, r, size);
      groups++;
    } else {
      setInt(next, r, getInt(heads, length));
      setInt(heads, length, r);
    }
  }
  let count = 0;
  for (let length = LONG_ROW; length >= 0; length--) {
    for (let r = getInt(heads, length); r >= 0; r = getInt(next, r)) setInt(order, count++, r);
  }

  for (let first = 0; first < count; first += 8) {
    const head = indexOut;
    const gathers = rowLength(row + getInt(order, first));
    store<u32>(head, gathers);
    indexOut += 12;
    for (let lane = 0; lane < 8; lane++) {
      // A spare lane writes its sum past the window's rows.
      const r = first + lane < count ? getInt(order, first + lane) : WINDOW;
      store<u8>(head + lane, r as u8, 4);
      const start = r < WINDOW ? getInt(pointers, row + r) : 0;
      const end = r < WINDOW ? getInt(pointers, row + r + 1) : 0;
      if (narrow) inline.always(putLane<u16>(lane, start, end, gathers));
      else inline.always(putLane<u32>(lane, start, end, gathers));
    }
    skip(8 * gathers, 8 * gathers);
  }
  store<i32>(record, groups, GROUPS);
  store<i32>(record, (count + 7) >> 3, SLICES);
}

function findColumns(row: i32, rows: i32): void {
  let low = i32.MAX_VALUE;
  let high = 0;
  for (let r = row; r < row + rows; r++) {
    if (rowLength(r) === 0) continue;
    low = min(low, getInt(columns, getInt(pointers, r)));
    high = max(high, getInt(columns, getInt(pointers, r + 1) - 1));
  }
  firstColumn = min(low, high);
  narrow = high - firstColumn < 65536;
}

/** The most slots, of 8 bytes for a value and 4 for an index, that the first windows can take. */
export function sliceCapacity(entries: i32, windows: i32): i32 {
  return ((entries + (entries >> 2) + 7) & ~7) + windows * (8 * LONG_ROW + 64);
}

/** Notes the work before each window, and returns the whole. A row costs about two entries. */
export function sliceWork(rows: i32, rowPointers: usize, table: usize): i32 {
  for (let row = 0; row < rows; row += WINDOW, table += RECORD) {
    store<i32>(table, getInt(rowPointers, row) + 2 * row, WORK);
  }
  return getInt(rowPointers, rows) + 2 * rows;
}

export function slicePack(
  from: i32,
  to: i32,
  scratch: usize,
  rows: i32,
  cols: i32,
  rowPointers: usize,
  columnIndices: usize,
  entries: usize,
  table: usize,
  indices: usize,
  numbers: usize,
): void {
  pointers = rowPointers;
  columns = columnIndices;
  values = entries;
  const windows = (rows + WINDOW - 1) / WINDOW;
  const first = windowAt(table, windows, from);
  const last = windowAt(table, windows, to);
  if (first === last) return;
  const slot = sliceCapacity(getInt(pointers, first * WINDOW), first) as usize;
  indexOut = indices + 4 * slot;
  valueOut = numbers + 8 * slot;

  // A failed try costs more than the sorted layout itself, and failures come in runs.
  for (let k = first, failures = 0; k < last; k++) {
    const record = table + (k as usize) * RECORD;
    const row = k * WINDOW;
    const count = min(WINDOW, rows - row);
    findColumns(row, count);
    store<usize>(record, indexOut, INDICES);
    store<usize>(record, valueOut, VALUES);
    store<i32>(record, firstColumn, FIRST_COLUMN);
    store<i32>(record, count, ROWS);
    const isBanded = count === WINDOW && packBanded(row, cols, failures < 2 ? 24 : 0, scratch);
    failures = isBanded ? 0 : failures + 1;
    if (!isBanded) {
      indexOut = load<usize>(record, INDICES);
      valueOut = load<usize>(record, VALUES);
      packSorted(record, row, count, scratch);
    }
    store<i32>(record, (isBanded ? BANDED : 0) | (narrow ? NARROW : 0), FLAGS);
  }
}
