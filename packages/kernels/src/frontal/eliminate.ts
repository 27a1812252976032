// One step of elimination in a panel. A column is brought up to date with the pivots of the present
// batch only when it is tried, so one that fails is left as it was.
import { log } from "../portable/types.js";
import type { Doubles, int } from "../portable/types.js";
import { panelOf } from "./assemble.js";
import { loadColumn, storeColumn, subtractColumns } from "./columns.js";
import { columnAt } from "./layout.js";
import { LOG_SUM, PRODUCT, SMALLEST } from "./state.js";
import type { Elimination } from "./state.js";
import { entryAt } from "./swap.js";

export function imaginary(y: Doubles, i: int, width: int): number {
  return width === 2 ? y[2 * i + 1] : 0.0;
}

function put(y: Doubles, i: int, width: int, re: number, im: number): void {
  y[width * i] = re;
  if (width === 2) y[2 * i + 1] = im;
}

/** y ← column c of what is left of the front, or on side 1 its row c. The batch began at `first`. */
export function fetchColumn(f: Elimination, side: int, c: int, first: int, y: Doubles): void {
  const m = f.m;
  const k = f.k;
  const width = f.width;
  const panels = f.panels;
  const own = panelOf(f, f.front, side);
  const other = panelOf(f, f.front, f.sides - 1 - side) + width * c;
  for (let i = k; i < c; i++) {
    const at = other + columnAt(m, i, width);
    put(y, i, width, panels[at], width === 2 ? f.mirror * panels[at + 1] : 0.0);
  }
  loadColumn(y, width * c, width * m, panels, own + columnAt(m, c, width));
  if (side === 1) loadColumn(y, width * c, width * (c + 1), panels, entryAt(f, c, c) - width * c);

  // The weights are column c of D·U.
  const d = f.diagonal;
  const weights = f.weights;
  const partners = f.partners;
  for (let j = first, base = f.eliminated; j < k; j++) {
    const at = other + columnAt(m, j, width);
    const partner = partners[base + j];
    const beside = other + columnAt(m, j + partner, width);
    if (width === 1) {
      weights[j] = d[2 * j] * panels[at] + d[2 * j + 1] * panels[beside];
      continue;
    }
    const im = f.mirror * panels[at + 1];
    const besideIm = f.mirror * panels[beside + 1];
    weights[2 * j] =
      d[4 * j] * panels[at] -
      d[4 * j + 1] * im +
      d[4 * j + 2] * panels[beside] -
      d[4 * j + 3] * besideIm;
    weights[2 * j + 1] =
      d[4 * j] * im +
      d[4 * j + 1] * panels[at] +
      d[4 * j + 2] * besideIm +
      d[4 * j + 3] * panels[beside];
  }
  if (first < k) subtractColumns(y, k, panels, own, m, first, k, weights, width);
  if (width === 2 && f.mirror < 0) y[2 * c + 1] = 0;
}

function noteDeterminant(f: Elimination, size: number): void {
  const product = f.numbers[PRODUCT] * size;
  const isExtreme = product < 1e-100 || product > 1e100;
  if (isExtreme) f.numbers[LOG_SUM] += log(product);
  f.numbers[PRODUCT] = isExtreme ? 1.0 : product;
}

/** Takes entry k of y as the next pivot, with y as its column and, with two sides, z as its row. */
export function takePivot(f: Elimination, y: Doubles, z: Doubles): void {
  const k = f.k;
  const width = f.width;
  const re = y[width * k];
  const im = imaginary(y, k, width);
  const square = re * re + im * im;
  const inverseRe = width === 1 ? 1 / re : re / square;
  const inverseIm = width === 1 ? 0.0 : -im / square;
  const count = f.eliminated + k;
  f.partners[count] = 0;
  put(f.diagonal, 2 * k, width, re, im);
  put(f.diagonal, 2 * k + 1, width, 0, 0);
  put(f.inverses, 2 * count, width, inverseRe, inverseIm);
  put(f.inverses, 2 * count + 1, width, 0, 0);
  for (let side = 0; side < f.sides; side++) {
    const at = panelOf(f, f.front, side) + columnAt(f.m, k, width);
    storeColumn(f.panels, at, side === 0 ? y : z, k + 1, f.m, inverseRe, inverseIm, width);
  }
  if (re < 0) f.negative++;
  const size = width === 1 ? Math.abs(re) : Math.sqrt(square);
  if (size < f.numbers[SMALLEST]) f.numbers[SMALLEST] = size;
  noteDeterminant(f, size);
  f.k = k + 1;
}

/** The real part of the determinant of the block that rows c and r of y and z make. */
export function determinantRe(y: Doubles, z: Doubles, c: int, r: int, width: int): number {
  const straight = y[width * c] * z[width * r] - imaginary(y, c, width) * imaginary(z, r, width);
  return straight - (y[width * r] * z[width * c] - imaginary(y, r, width) * imaginary(z, c, width));
}

export function determinantIm(y: Doubles, z: Doubles, c: int, r: int, width: int): number {
  if (width === 1) return 0;
  const straight = y[2 * c] * z[2 * r + 1] + y[2 * c + 1] * z[2 * r];
  return straight - (y[2 * r] * z[2 * c + 1] + y[2 * r + 1] * z[2 * c]);
}

/** Takes rows k and k + 1 of the columns y and z as the next pivot, of order 2. */
export function takePair(f: Elimination): void {
  const k = f.k;
  const width = f.width;
  const y = f.y;
  const z = f.z;
  const inverses = f.inverses;
  const count = f.eliminated + k;
  put(z, k, width, y[width * (k + 1)], f.mirror * imaginary(y, k + 1, width));
  const detRe = determinantRe(y, z, k, k + 1, width);
  const detIm = determinantIm(y, z, k, k + 1, width);
  const square = detRe * detRe + detIm * detIm;
  f.partners[count] = 1;
  f.partners[count + 1] = -1;
  // The entries come in the order D₀₀, D₀₁, D₁₁, D₁₀. In D⁻¹·det D the first and third change places.
  for (let e = 0; e < 4; e++) {
    const column = e === 0 || e === 3 ? y : z;
    const re = column[width * (k + (e >> 1))];
    const im = imaginary(column, k + (e >> 1), width);
    const factor = ((e & 1) === 1 ? -1.0 : 1.0) / square;
    put(f.diagonal, 2 * k + e, width, re, im);
    const at = 2 * count + ((e & 1) === 1 ? e : 2 - e);
    put(
      inverses,
      at,
      width,
      factor * (re * detRe + im * detIm),
      factor * (im * detRe - re * detIm),
    );
  }
  // The two columns of L are [y z]·D⁻¹.
  for (let j = 0; j < 2; j++) {
    const at = entryAt(f, k + j, k + j) - width * (k + j);
    const aRe = inverses[width * (2 * count + j)];
    const aIm = imaginary(inverses, 2 * count + j, width);
    const bRe = inverses[width * (2 * count + 3 - j)];
    const bIm = imaginary(inverses, 2 * count + 3 - j, width);
    for (let i = k + 2; i < f.m; i++) {
      const yIm = imaginary(y, i, width);
      const zIm = imaginary(z, i, width);
      f.panels[at + width * i] = y[width * i] * aRe - yIm * aIm + z[width * i] * bRe - zIm * bIm;
      if (width === 2)
        f.panels[at + 2 * i + 1] = y[2 * i] * aIm + yIm * aRe + z[2 * i] * bIm + zIm * bRe;
    }
  }
  for (let part = 0; part < width; part++) f.panels[entryAt(f, k + 1, k) + part] = 0;
  f.negative += detRe < 0 ? 1 : y[width * k] < 0 ? 2 : 0;
  noteDeterminant(f, Math.sqrt(square));
  f.k = k + 2;
}

/**
 * Takes 1 for a pivot whose column is negligible. That adds a matrix of rank one to A, and leaves the
 * solution of a consistent system a solution.
 */
export function replacePivot(f: Elimination): void {
  put(f.y, f.k, f.width, 1, 0);
  f.replaced++;
  takePivot(f, f.y, f.z);
}
