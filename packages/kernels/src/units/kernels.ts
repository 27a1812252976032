// The sizes of rows, columns and unknowns. `width` is the doubles per entry, and the size of a complex
// entry is |re| + |im|. A result with one number for each row is repeated for each of its doubles.
import { larger } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";

export function sizeAt(values: Doubles, k: int, width: int): number {
  return width === 1 ? Math.abs(values[k]) : Math.abs(values[2 * k]) + Math.abs(values[2 * k + 1]);
}

/** y = factor·|A|·|x| + shift·|x| + |b| */
export function absoluteProduct(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  factor: number,
  shift: number,
  x: Doubles,
  b: Doubles,
  y: Doubles,
): void {
  for (let i = from; i < to; i++) {
    let sum: number = 0;
    const end = pointers[i + 1];
    if (width === 1)
      for (let k = pointers[i]; k < end; k++) sum += Math.abs(values[k] * x[columns[k]]);
    else
      for (let k = pointers[i]; k < end; k++)
        sum += sizeAt(values, k, 2) * sizeAt(x, columns[k], 2);
    sum = factor * sum + shift * sizeAt(x, i, width) + sizeAt(b, i, width);
    y[width * i] = sum;
    y[width * i + width - 1] = sum;
  }
}

/** Adds the size of each entry to the sum of its column. */
export function addColumns(
  from: int,
  to: int,
  columns: Ints,
  values: Doubles,
  width: int,
  sums: Doubles,
): void {
  for (let k = from; k < to; k++) {
    const j = columns[k];
    sums[j] = sums[j] + sizeAt(values, k, width);
  }
}

/** The sizes of the entries in these places, or zero for the place −1. */
export function sizesAt(
  count: int,
  places: Ints,
  values: Doubles,
  width: int,
  sizes: Doubles,
): void {
  for (let i = 0; i < count; i++) sizes[i] = places[i] < 0 ? 0 : sizeAt(values, places[i], width);
}

/** The largest |x[i]/y[i]|, where 0/0 counts as 0. */
export function largestRatio(count: int, x: Doubles, y: Doubles): number {
  let most: number = 0;
  for (let i = 0; i < count; i++) {
    if (Math.abs(x[i]) > most * Math.abs(y[i])) most = Math.abs(x[i] / y[i]);
  }
  return most;
}

/** The smallest positive x[stride·i], or `none`. */
export function smallestPositive(count: int, stride: int, x: Doubles, none: number): number {
  let smallest = none;
  for (let i = 0; i < count; i++) {
    const size = x[stride * i];
    if (size > 0 && size < smallest) smallest = size;
  }
  return smallest;
}

/** Puts each size in the class of the last of the rising `bounds` that it reaches, or else in class 0. */
export function classify(
  count: int,
  stride: int,
  sizes: Doubles,
  classCount: int,
  bounds: Doubles,
  classes: Ints,
): void {
  let c = 0;
  for (let j = 0; j < count; j++) {
    const size = sizes[stride * j];
    while (c > 0 && size < bounds[c]) c--;
    while (c + 1 < classCount && size >= bounds[c + 1]) c++;
    classes[j] = c;
  }
}

/** Raises `peaks` to the largest size of an entry of x in each class. */
export function classPeaks(
  count: int,
  width: int,
  classes: Ints,
  x: Doubles,
  peaks: Doubles,
): void {
  for (let j = 0; j < count; j++) {
    const size = sizeAt(x, j, width);
    if (size > peaks[classes[j]]) peaks[classes[j]] = size;
  }
}

/** u = |x|, raised to the floor of each entry's class. */
export function raiseToFloors(
  count: int,
  width: int,
  classes: Ints,
  floors: Doubles,
  x: Doubles,
  u: Doubles,
): void {
  for (let j = 0; j < count; j++) {
    const size = larger(sizeAt(x, j, width), floors[classes[j]]);
    u[width * j] = size;
    u[width * j + width - 1] = size;
  }
}

/** out = r, but zero wherever |r| ≤ share·level. */
export function dropBelow(
  length: int,
  r: Doubles,
  share: number,
  level: Doubles,
  out: Doubles,
): void {
  for (let i = 0; i < length; i++) out[i] = Math.abs(r[i]) <= share * level[i] ? 0 : r[i];
}

/** Raises the sizes to `floor`, and writes their reciprocals. */
export function invertSizes(length: int, floor: number, sizes: Doubles, weights: Doubles): void {
  for (let i = 0; i < length; i++) {
    sizes[i] = larger(sizes[i], floor);
    weights[i] = 1.0 / sizes[i];
  }
}

/** The place of each row's diagonal entry, or −1 where there is none. */
export function findDiagonal(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  places: Ints,
): void {
  for (let i = from; i < to; i++) {
    let k = pointers[i];
    const end = pointers[i + 1];
    while (k < end && columns[k] < i) k++;
    places[i] = k < end && columns[k] === i ? k : -1;
  }
}
