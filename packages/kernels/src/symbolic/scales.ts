// Scales that bring the diagonal to 1, whatever the units. Where a diagonal entry is too weak for that,
// as in the constraints of a saddle point, the row and column are scaled against the strong ones.
import { larger, log } from "../portable/types.js";
import type { Doubles, int, Ints } from "../portable/types.js";
import { sizeOf } from "./mirror.js";

/** Sets `strengths`, which start as the roots of the diagonal, to zero where that is weak. */
export function markWeak(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  bound: number,
  roots: Doubles,
  strengths: Doubles,
): int {
  let marked = 0;
  for (let i = from; i < to; i++) {
    const root = roots[i];
    for (let k = pointers[i], end = pointers[i + 1]; k < end && root > 0; k++) {
      const j = columns[k];
      const size = sizeOf(values, k, width);
      if (size <= bound * root * roots[j] || roots[j] === 0) continue;
      if (size > bound * root * root) strengths[i] = 0;
      if (size > bound * roots[j] * roots[j]) strengths[j] = 0;
      marked++;
    }
  }
  return marked;
}

/** Raises the sizes of weak rows and columns to their largest entries against strong ones. */
export function sizeWeak(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  strengths: Doubles,
  rowSizes: Doubles,
  columnSizes: Doubles,
): void {
  for (let i = from; i < to; i++) {
    const strength = strengths[i];
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      const j = columns[k];
      if (strength > 0 === strengths[j] > 0) continue;
      const size = sizeOf(values, k, width);
      if (strength > 0) columnSizes[j] = larger(size / strength, columnSizes[j]);
      else rowSizes[i] = larger(size / strengths[j], rowSizes[i]);
    }
  }
}

/** Counts the entries that exceed `bound` once their rows and columns are divided by their sizes. */
export function countLarge(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  bound: number,
  rowSizes: Doubles,
  columnSizes: Doubles,
): int {
  let large = 0;
  for (let i = from; i < to; i++) {
    const limit = bound * rowSizes[i];
    for (let k = pointers[i], end = pointers[i + 1]; k < end; k++) {
      if (sizeOf(values, k, width) > limit * columnSizes[columns[k]]) large++;
    }
  }
  return large;
}

/**
 * Half a sweep of Sinkhorn and Knopp (1967): sizes each row so that its scaled entries add up to 1,
 * and adds them to the `sums` of their columns.
 */
export function balanceRows(
  from: int,
  to: int,
  pointers: Ints,
  columns: Ints,
  values: Doubles,
  width: int,
  rowSizes: Doubles,
  columnScales: Doubles,
  sums: Doubles,
): void {
  for (let i = from; i < to; i++) {
    const end = pointers[i + 1];
    let sum = 0.0;
    for (let k = pointers[i]; k < end; k++)
      sum += sizeOf(values, k, width) * columnScales[columns[k]];
    rowSizes[i] = sum;
    const scale = 1 / sum;
    for (let k = pointers[i]; k < end; k++) {
      const j = columns[k];
      sums[j] += sizeOf(values, k, width) * columnScales[j] * scale;
    }
  }
}

/** The other half: divides the scales by the sums, and clears those. Returns the most that one was off. */
export function takeColumnSums(n: int, columnScales: Doubles, sums: Doubles): number {
  let worst = 0.0;
  for (let j = 0; j < n; j++) {
    columnScales[j] /= sums[j];
    worst = larger(Math.abs(sums[j] - 1), worst);
    sums[j] = 0;
  }
  return worst;
}

/**
 * scales[v] = 1/sizes[order[v]], rounded up to a power of two so that scaling is exact, or 1 for a
 * size of zero. Returns the logarithm of the product of the scales.
 */
export function roundScales(n: int, sizes: Doubles, order: Ints, scales: Doubles): number {
  let sum = 0.0;
  let product = 1.0;
  for (let v = 0; v < n; v++) {
    const size = sizes[order[v]];
    const exact = size > 0 ? 1 / larger(size, 1e-290) : 1.0;
    // Adding x to 2⁵³·x rounds it to the next power of two, or to 0 if it is one (Rump, 2008).
    const large = exact * 9007199254740992.0;
    const power = large + exact - large;
    scales[v] = power === 0 ? exact : power;
    product *= scales[v];
    if (product < 1e15 && product > 1e-15) continue;
    sum += log(product);
    product = 1;
  }
  return sum + log(product);
}
