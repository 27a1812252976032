import type { CsrData } from "@krylov/core";
import { widthOf } from "@krylov/core/internal";

/** Entries that move farther than this on average miss the cache, where exchanges cost more than a copy. */
const NEAR = 1 << 17;
/** Sweeps before cycles are followed. Each settles at least half of the entries that are left. */
const SWEEPS = 4;

/** Moves entry k to `slots[k]`. With `follows`, all of them; otherwise one exchange at each place. */
function exchange(
  { columnIndices, values, field }: CsrData,
  slots: Int32Array,
  follows: boolean,
): void {
  const width = widthOf(field);
  for (let k = 0; k < slots.length; k++) {
    for (let slot = slots[k]; slot !== k; slot = follows ? slots[k] : k) {
      slots[k] = slots[slot];
      slots[slot] = slot;
      const column = columnIndices[k];
      columnIndices[k] = columnIndices[slot];
      columnIndices[slot] = column;
      for (let c = 0; c < width; c++) {
        const value = values[width * k + c];
        values[width * k + c] = values[width * slot + c];
        values[width * slot + c] = value;
      }
    }
  }
}

function copy(from: CsrData, slots: Int32Array): CsrData {
  const width = widthOf(from.field);
  const columnIndices = new Int32Array(slots.length);
  const values = new Float64Array(width * slots.length);
  for (let k = 0; k < slots.length; k++) {
    columnIndices[slots[k]] = from.columnIndices[k];
    values[width * slots[k]] = from.values[width * k];
    if (width === 2) values[2 * slots[k] + 1] = from.values[2 * k + 1];
  }
  return { ...from, columnIndices, values };
}

/** The matrix with entry k moved to `slots[k]`. Both arguments may be overwritten. */
export function reorder(matrix: CsrData, slots: Int32Array): CsrData {
  let distance = 0;
  for (let k = 0; k < slots.length; k++) distance += Math.abs(slots[k] - k);
  if (distance > NEAR * slots.length) return copy(matrix, slots);
  // A sweep's exchanges do not wait for each other, as those along a cycle do.
  for (let sweep = 0; sweep <= SWEEPS; sweep++) exchange(matrix, slots, sweep === SWEEPS);
  return matrix;
}
