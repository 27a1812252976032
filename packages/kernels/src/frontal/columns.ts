// The inner loops of the frontal kernels. In WebAssembly, assembly/lib/front-columns.ts takes the place
// of this file. Those versions work on whole SIMD vectors, so they may read a few numbers past a column
// and write as far past a work vector.
import { multiplyPanels } from "../blocked/tiles.js";
import { columnAt } from "./layout.js";

export { FRESH, PACKED, ROOMY } from "../blocked/tiles.js";

/** The numbers of the factors, in either precision. Work vectors are always double. */
export type Reals = Float64Array | Float32Array;

/** `multiplyPanels`, to which WebAssembly adds room for one tile. */
export const multiplyPacked: (
  ...operands: [...panels: Parameters<typeof multiplyPanels>, spare: Float64Array]
) => void = multiplyPanels as (...operands: unknown[]) => void;

export function clear(target: Reals, from: number, to: number): void {
  target.fill(0, from, to);
}

/** Adds `count` entries to the rows of a column that `maps` lists. */
export function addMapped(
  target: Reals,
  column: number,
  maps: Int32Array,
  mapAt: number,
  count: number,
  source: Reals,
  at: number,
  width: number,
): void {
  for (let i = 0; i < count; i++) {
    const row = column + width * maps[mapAt + i];
    target[row] += source[at + width * i];
    if (width === 2) target[row + 1] += source[at + 2 * i + 1];
  }
}

/** y[i] = panels[column + i] */
export function loadColumn(
  y: Float64Array,
  from: number,
  to: number,
  panels: Reals,
  column: number,
): void {
  for (let i = from; i < to; i++) y[i] = panels[column + i];
}

/** Stores (re + i·im)·y in some rows of a column. */
export function storeColumn(
  panels: Reals,
  column: number,
  y: Float64Array,
  from: number,
  to: number,
  re: number,
  im: number,
  width: number,
): void {
  for (let i = from; i < to; i++) {
    if (width === 1) panels[column + i] = re * y[i];
    else {
      panels[column + 2 * i] = re * y[2 * i] - im * y[2 * i + 1];
      panels[column + 2 * i + 1] = re * y[2 * i + 1] + im * y[2 * i];
    }
  }
}

/** The largest size among some numbers, or 0. */
export function largest(y: Float64Array, from: number, to: number): number {
  let size = 0;
  for (let i = from; i < to; i++) if (Math.abs(y[i]) > size) size = Math.abs(y[i]);
  return size;
}

/** Subtracts the columns first…last of a panel, times their weights, from the rows from…m of y. */
export function subtractColumns(
  y: Float64Array,
  from: number,
  panels: Reals,
  start: number,
  m: number,
  first: number,
  last: number,
  weights: Float64Array,
  lanes: number,
): void {
  for (let j = first; j < last; j++) {
    const column = start + columnAt(m, j, lanes === 2 ? 2 : 1);
    if (lanes === 2) {
      const [re, im] = [weights[2 * j], weights[2 * j + 1]];
      for (let i = 2 * from; i < 2 * m; i += 2) {
        y[i] -= re * panels[column + i] - im * panels[column + i + 1];
        y[i + 1] -= re * panels[column + i + 1] + im * panels[column + i];
      }
      continue;
    }
    for (let lane = 0; lane < lanes; lane++) {
      const weight = weights[lanes * j + lane];
      for (let i = from; i < m; i++) y[lanes * i + lane] -= weight * panels[column + i];
    }
  }
}

/** Packs `count` numbers as column k of slivers 32 bytes high, and if complex, i times them as the next. */
export function packLeft(
  left: Reals,
  start: number,
  k: number,
  depth: number,
  panels: Reals,
  at: number,
  count: number,
  width: number,
): void {
  const height = 32 / left.BYTES_PER_ELEMENT;
  for (let i = 0; i < count; i++) {
    const target = start + (i & -height) * depth + k * height + (i % height);
    left[target] = panels[at + i];
    if (width === 2) left[target + height] = i % 2 ? panels[at + i - 1] : -panels[at + i + 1];
  }
}

/** Packs `count` numbers, times a factor, as one column of slivers 4 high. */
export function packRight(
  right: Reals,
  start: number,
  depth: number,
  panels: Reals,
  at: number,
  count: number,
  factor: number,
): void {
  for (let i = 0; i < count; i++)
    right[start + (i & -4) * depth + (i & 3)] = factor * panels[at + i];
}

/** t[i] = x[labels[at + i]] */
export function gather(
  t: Float64Array,
  from: number,
  to: number,
  x: Float64Array,
  labels: Int32Array,
  at: number,
  lanes: number,
): void {
  for (let i = from; i < to; i++) {
    for (let lane = 0; lane < lanes; lane++) t[lanes * i + lane] = x[lanes * labels[at + i] + lane];
  }
}

/** x[labels[at + i]] = t[i] */
export function scatter(
  t: Float64Array,
  from: number,
  to: number,
  x: Float64Array,
  labels: Int32Array,
  at: number,
  lanes: number,
): void {
  for (let i = from; i < to; i++) {
    for (let lane = 0; lane < lanes; lane++) x[lanes * labels[at + i] + lane] = t[lanes * i + lane];
  }
}

/** t ← L⁻¹·t, where L is the identity but for the first columns of a panel, below their diagonal. */
export function forwardPanel(
  t: Float64Array,
  panels: Reals,
  start: number,
  m: number,
  pivots: number,
  lanes: number,
): void {
  for (let j = 0; j < pivots; j++) subtractColumns(t, j + 1, panels, start, m, j, j + 1, t, lanes);
}

/** t ← L⁻ᵀ·t for the same L. */
export function backwardPanel(
  t: Float64Array,
  panels: Reals,
  start: number,
  m: number,
  pivots: number,
  lanes: number,
): void {
  for (let j = pivots - 1; j >= 0; j--) {
    const column = start + columnAt(m, j, lanes === 2 ? 2 : 1);
    if (lanes === 2) {
      for (let i = 2 * j + 2; i < 2 * m; i += 2) {
        t[2 * j] -= t[i] * panels[column + i] - t[i + 1] * panels[column + i + 1];
        t[2 * j + 1] -= t[i] * panels[column + i + 1] + t[i + 1] * panels[column + i];
      }
      continue;
    }
    for (let lane = 0; lane < lanes; lane++) {
      let sum = 0;
      for (let i = j + 1; i < m; i++) sum += t[lanes * i + lane] * panels[column + i];
      t[lanes * j + lane] -= sum;
    }
  }
}
